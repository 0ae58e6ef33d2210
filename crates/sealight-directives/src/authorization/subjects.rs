//! The rows that a policy is asked about.

use sealight_core::{Call, Data, Error, FieldBinder, Input, Result, Slot};
use sealight_db::{Model, Query, Row, Trashed, Value};
use sealight_sdl::{DirectiveUse, Fault};

use crate::{filters::scope::Scope, keys::key_of, reading::Rows, writing::not_found};

/// The models that a field is about: the one that a directive of it names, or those of its type or its pages' items.
pub(super) fn models_of(field: &FieldBinder<'_>) -> Result<Vec<Model>, Fault> {
    let named = |directive: &DirectiveUse| directive.text("model").map(|name| field.catalog().model(name));
    if let Some(model) = [field.directive()].into_iter().chain(&field.definition().directives).find_map(named) {
        return Ok(vec![model?.clone()]);
    }
    let (document, own) = (field.document(), field.definition().ty.name());
    let below = |ty: &str, name: &str| Some(document.types.get(ty)?.field(name)?.ty.name());
    let paged = below(own, "paginatorInfo").and(below(own, "data"));
    let item = paged.or_else(|| below(below(own, "pageInfo").and(below(own, "edges"))?, "node")).unwrap_or(own);
    let models: Vec<_> =
        document.possible_types(item).iter().filter_map(|ty| field.find_model_of(&ty.name)).cloned().collect();
    if models.is_empty() { Ok(vec![field.model_of(item)?.clone()]) } else { Ok(models) }
}

/// The rows whose keys an argument holds.
pub(super) struct Found {
    query: Query,
    scopes: Vec<Scope>,
    path: String,
    must_exist: bool,
}

impl Found {
    pub(super) fn bind(field: &FieldBinder<'_>, model: &Model, path: String, must_exist: bool) -> Result<Self, Fault> {
        model.require_key()?;
        let mut slots = field.arguments();
        for name in path.split('.') {
            let slot = slots.iter().find(|slot| slot.name() == name).ok_or_else(|| {
                Fault::new(format!("the resolver gets no argument `{path}`"))
                    .suggest(name, slots.iter().map(|slot| slot.name()))
                    .help("write the path as it is after `@spread` and `@rename`")
            })?;
            slots = slot.definition().and_then(|it| field.fields_of(it.ty.name())).unwrap_or_default();
        }
        let (mut query, mut scopes) = (Query::new(model), Scope::listed(field, model)?);
        let has_trashed =
            |slot: &Slot<'_>| slot.definition().is_some_and(|it| has_directive(&it.directives, &["trashed"]));
        if reaches_trashed(field) || field.arguments().iter().any(has_trashed) {
            query.trashed(Trashed::With);
        }
        if !must_exist {
            // A row that is passed over here must not be one that the resolver can reach.
            query.trashed(Trashed::With).without_global_scopes();
            scopes.clear();
        }
        Ok(Self { query, scopes, path, must_exist })
    }

    pub(super) async fn rows(&self, call: &Call) -> Result<Vec<Row>> {
        let (model, mut query, mut steps) = (self.query.model(), self.query.clone(), self.path.split('.'));
        let missing = || Error::bad_input(format!("\"{}\" must name a {}.", self.path, model.name()));
        let mut given = vec![steps.next().and_then(|name| call.arguments().given(name)).ok_or_else(missing)?];
        for name in steps {
            let inner = given.iter().flat_map(|it| it.items()).map(|it| it.as_object()?.given(name));
            given = inner.collect::<Option<_>>().ok_or_else(missing)?;
        }
        for scope in &self.scopes {
            query.filter(scope.filter(call, &Input::NULL)?);
        }
        if call.db().is_in_transaction() {
            query.for_update();
        }
        let keys = given.iter().flat_map(|it| it.items()).map(|key| key_of(model, model.key(), key));
        if !self.must_exist {
            // The database can match a key in another spelling, so its rows are not paired with the keys.
            return Ok(call.db().rows_with_keys(&query, model.key(), &Vec::from_iter(keys.flatten())).await?);
        }
        let found = call.db().find_each(&query, model.key(), keys.collect()).await?;
        found.into_iter().collect::<Option<_>>().ok_or_else(|| not_found(model))
    }
}

/// The rows that a field's filters find.
pub(super) struct Matching {
    rows: Rows,
    trashed: Trashed,
}

impl Matching {
    pub(super) fn bind(field: &FieldBinder<'_>, model: &Model) -> Result<Self, Fault> {
        let trashed = if reaches_trashed(field) { Trashed::With } else { Trashed::Without };
        Ok(Self { rows: Rows::new(field, model)?, trashed })
    }

    pub(super) async fn rows(&self, call: &Call) -> Result<Vec<Row>> {
        let mut query = Query::new(&self.rows.model);
        self.rows.narrow(call, query.trashed(self.trashed)).await?;
        if call.db().is_in_transaction() {
            query.for_update();
        }
        // Under its own scopes, or for each parent, the resolver would cut other rows from the matches.
        Ok(call.db().rows(query.without_limit()).await?)
    }
}

fn reaches_trashed(field: &FieldBinder<'_>) -> bool {
    has_directive(&field.definition().directives, &["forceDelete", "restore"])
}

fn has_directive(uses: &[DirectiveUse], names: &[&str]) -> bool {
    uses.iter().any(|it| names.contains(&it.name.as_str()))
}

/// The rows in a field's value, also in its pages and edges.
pub(super) fn rows_in<'d>(value: &'d Data, rows: &mut Vec<&'d Row>) -> Result<()> {
    match value {
        Data::Row(row) => rows.push(row),
        Data::Typed(typed) => rows_in(&typed.1, rows)?,
        Data::List(items) => items.iter().try_for_each(|item| rows_in(item, rows))?,
        // An edge's node comes before its pivot row.
        Data::Record(parts) => match parts.iter().find_map(Data::as_row) {
            Some(node) => rows.push(node),
            None => {
                let holds_items =
                    |part: &&Data| matches!(part, Data::List(_) | Data::Typed(_) | Data::Value(Value::Json(_)));
                parts.iter().filter(holds_items).try_for_each(|it| rows_in(it, rows))?;
            }
        },
        Data::Value(_) if !value.is_null() => return Err(Error::internal("a policy can only be asked about rows")),
        _ => {}
    }
    Ok(())
}
