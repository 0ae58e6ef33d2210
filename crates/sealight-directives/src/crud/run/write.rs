use sealight_core::{ArgumentBinder, Call, Directive, Error, Input, NestedWrite, Result, SchemaBinder, WriteBinder};
use sealight_db::{Changes, Relation, RelationKind, Row};
use sealight_sdl::Fault;

use super::{to_many, to_one};
use crate::{crud::find, writing::children::Children};

pub(crate) struct CrudWrite;

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Args {
    relation: Option<String>,
    of: Option<String>,
    required: bool,
    releases: bool,
    one_to_one: bool,
}

impl Directive for CrudWrite {
    fn definition(&self) -> &str {
        r#""`@crud` generates this, on the fields of inputs that write."
        directive @crudWrite(
          "The relation whose operations the field holds." relation: String
          "The type that has the relation." of: String
          "Whether a new row needs the relation; without one, whether null is refused." required: Boolean! = false
          "Whether a row that another displaces may lose its link." releases: Boolean! = false
          "Whether the row that a belongs-to leads to can have no second row like this." oneToOne: Boolean! = false
        ) on INPUT_FIELD_DEFINITION"#
    }

    fn is_internal(&self) -> bool {
        true
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        if let Args { relation: None, required: true, .. } = argument.args()? {
            let message = format!("\"{}\" cannot be null.", argument.definition().name);
            argument.transform(move |_, value| match value.is_null() {
                true => Err(Error::new(&message).with_code("NOT_NULL_VIOLATION")),
                false => Ok(value),
            });
        }
        Ok(())
    }

    /// Inputs lead to each other through the whole schema, so they are offered here once, and not from each mutation.
    fn bind_schema(&self, schema: &mut SchemaBinder<'_>) -> Result<(), Fault> {
        for ty in schema.document().types.values() {
            if ty.inputs.iter().all(|it| find(&it.directives, "crudWrite").is_none()) {
                continue;
            }
            for slot in schema.fields_of(&ty.name).into_iter().flatten() {
                let own = slot.definition().and_then(|it| find(&it.directives, "crudWrite")).filter(|it| !it.faulty);
                let Some(parent) = own.map(|it| it.parse::<Args>()).transpose()?.and_then(|args| args.of) else {
                    continue;
                };
                let model = schema.find_model_of(&parent);
                model.into_iter().for_each(|model| _ = schema.offer_write(&slot, model));
            }
        }
        Ok(())
    }

    fn bind_write(&self, write: &mut WriteBinder<'_>) -> Result<(), Fault> {
        let Args { relation: Some(name), required, releases, one_to_one, .. } = write.args()? else { return Ok(()) };
        let (relation, field) =
            (write.catalog().plain_relation(write.model(), &name)?, write.argument().name.to_string());
        write.nest(Nested { relation, field, is_required: required, releases, is_one_to_one: one_to_one });
        Ok(())
    }
}

/// The operations on one relation. The arguments of `@crudWrite` explain the flags.
pub(super) struct Nested {
    pub relation: Relation,
    field: String,
    is_required: bool,
    releases: bool,
    pub is_one_to_one: bool,
}

impl Nested {
    /// Fails if there are rows that would lose their link and may not.
    pub(super) fn expect_releasable(&self, rows: &[Row]) -> Result<()> {
        let Some(row) = rows.first().filter(|_| !self.releases) else { return Ok(()) };
        let (field, model) = (&self.field, row.model().name());
        Err(Error::bad_input(format!(
            "This change to \"{field}\" would disconnect some {model}, which is not allowed."
        )))
    }

    /// Disconnects all children but `kept`.
    pub(super) async fn keep_only(&self, call: &Call, children: &Children<'_>, kept: &[Row]) -> Result<()> {
        let kept: std::collections::HashSet<_> = kept.iter().map(Row::key).collect();
        let mut others = call.db().rows(children.place.visible.clone().for_update()).await?;
        others.retain(|row| !kept.contains(&row.key()));
        self.expect_releasable(&others)?;
        children.release(&others).await
    }
}

impl NestedWrite for Nested {
    async fn before(&self, call: &Call, value: &Input, stored: Option<&Row>, changes: &mut Changes) -> Result<()> {
        let Some(operations) = value.as_object() else { return Ok(()) };
        let ways = ["create", "connect"].iter().filter(|name| operations.given(name).is_some()).count();
        if !self.relation.kind().is_to_many() && (ways > 1 || (ways == 0 && self.is_required)) {
            return Err(Error::bad_input(format!("Give \"{}\" either \"create\" or \"connect\".", self.field)));
        }
        if self.relation.kind() == RelationKind::BelongsTo {
            to_one::write_owner(call, self, operations, stored, changes).await?;
        }
        Ok(())
    }

    async fn after(&self, call: &Call, value: &Input, row: &Row) -> Result<()> {
        match (value.as_object(), self.relation.kind()) {
            (None, _) | (_, RelationKind::BelongsTo) => Ok(()),
            (Some(operations), kind) if kind.is_to_many() => {
                Box::pin(to_many::write(call, self, operations, row)).await
            }
            (Some(operations), _) => Box::pin(to_one::write_child(call, self, operations, row)).await,
        }
    }
}
