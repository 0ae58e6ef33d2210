//! Lighthouse's cures for N+1 queries. Here every relation is read for all parents at once anyway, also one that a
//! resolver asks for with `Call::related`, so these only check their relations and narrow them.

use sealight_core::{Binder, Directive, FieldBinder, Input, Source};
use sealight_db::{Aggregate, Model, NamedRelation, naming};
use sealight_sdl::Fault;

use super::relation_name;
use crate::{
    filters::scope::Scope,
    reading::{Rows, aggregate::Aggregated},
};

pub(crate) enum Preload {
    With,
    WithCount,
    LazyLoad,
}

impl Directive for Preload {
    fn definition(&self) -> &str {
        match self {
            Self::With => {
                r#""Says that the field's resolver reads a relation of its parent with `Call::related`."
                directive @with(
                  "The relation, if it is not named like the field. Dots lead through several."
                  relation: String
                  "Scopes that narrow what the resolver gets."
                  scopes: [String!]
                ) repeatable on FIELD_DEFINITION"#
            }
            Self::WithCount => {
                r#""Fills a field named like `posts_count` with the number of related rows. On any other, acts as `@with`."
                directive @withCount(
                  "The relation."
                  relation: String!
                  "Scopes that narrow the rows."
                  scopes: [String!]
                ) repeatable on FIELD_DEFINITION"#
            }
            Self::LazyLoad => {
                r#""Names relations of the field's rows. They are checked; no hint is needed to batch them."
                directive @lazyLoad("The relations." relations: [String!]!) repeatable on FIELD_DEFINITION"#
            }
        }
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        if let Self::LazyLoad = self {
            return check_result_relations(field);
        }
        let (model, path) = (field.parent_model()?, relation_name(field, field.definition())?);
        let is_count = naming::snake(field.attribute()) == format!("{}_count", naming::snake(&path));
        let is_claimed = field.definition().directives.iter().any(|it| it.name == "count" || it.name == "field");
        if matches!(self, Self::WithCount) && is_count && !is_claimed {
            let rows = Rows::of_relation(field, field.catalog().plain_relation(model, &path)?)?;
            return field.resolve(Source::values(), Aggregated(rows, Aggregate::Count));
        }
        let Some(target) = follow(field, model, &path)? else { return Ok(()) };
        // A resolver that names its columns would otherwise get parents without the relation's key.
        if let Ok(first) = field.catalog().plain_relation(model, path.split('.').next().unwrap_or_default()) {
            field.reads(first.parent_columns());
        }
        for scope in Scope::listed(field, &target)? {
            let path = path.clone();
            field.before(move |call| scope.filter(call, &Input::NULL).map(|filter| call.filter_related(&path, filter)));
        }
        Ok(())
    }
}

fn check_result_relations(field: &FieldBinder<'_>) -> Result<(), Fault> {
    #[derive(serde::Deserialize)]
    struct Args {
        relations: Vec<String>,
    }
    let Some(model) = field.find_model_of(field.definition().ty.name()) else { return Ok(()) };
    field.args::<Args>()?.relations.iter().try_for_each(|path| follow(field, model, path).map(drop))
}

/// The model at the end of a dotted path, or `None` beyond a relation that leads to several.
pub(crate) fn follow(binder: &Binder<'_>, model: &Model, path: &str) -> Result<Option<Model>, Fault> {
    let mut reached = model.clone();
    for name in path.split('.') {
        match binder.catalog().relation(&reached, name)? {
            NamedRelation::Plain(relation) => reached = relation.target().clone(),
            NamedRelation::MorphTo(_) => return Ok(None),
        }
    }
    Ok(Some(reached))
}
