//! `@delete`, `@forceDelete` and `@restore`, which act on the rows that the field's filters find.

use sealight_core::{Call, Data, Directive, Error, FieldBinder, Resolver, Result, WriteBinder};
use sealight_db::{Changes, Query, Trashed, Value};
use sealight_sdl::Fault;

use super::nested::{self, DeleteRelated};
use crate::{
    filters::trashed::expect_soft_deletes,
    reading::{Rows, expect_list},
};

/// Directives that shape a query without saying which rows are meant.
const NO_FILTERS: [&str; 4] = ["orderBy", "limit", "trashed", "withoutGlobalScopes"];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Delete {
    Softly,
    ForGood,
    Undo,
}

impl Directive for Delete {
    fn definition(&self) -> &str {
        match self {
            Self::Softly => {
                r#""""
                Deletes the rows that the field's filters find, softly if the model has soft deletes, and gives them.
                On an input, deletes rows of a relation of the enclosing row: by their keys, or the only one for true.
                """
                directive @delete(
                  "On a field: the model, if it is not that of the field's type." model: String
                  "On a field: scopes of the model that always apply." scopes: [String!]
                  "On an input: the relation, if it is not named like the input." relation: String
                ) on FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
            }
            Self::ForGood => {
                r#""Removes the rows that the field's filters find for good, soft-deleted or not, and gives them."
                directive @forceDelete(
                  "The model, if it is not that of the field's type." model: String
                  "Scopes of the model that always apply." scopes: [String!]
                ) on FIELD_DEFINITION"#
            }
            Self::Undo => {
                r#""Brings back the soft-deleted rows that the field's filters find, and gives them."
                directive @restore(
                  "The model, if it is not that of the field's type." model: String
                  "Scopes of the model that always apply." scopes: [String!]
                ) on FIELD_DEFINITION"#
            }
        }
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let is_list = field.definition().ty.is_list();
        expect_list(field, is_list)?;
        let rows = Rows::of_model(field, field.definition().ty.name())?;
        rows.model.require_key()?;
        if *self != Self::Softly {
            expect_soft_deletes(&rows.model)?;
        }
        let filters =
            |it: &sealight_sdl::InputDef| it.directives.iter().all(|it| !NO_FILTERS.contains(&it.name.as_str()));
        let takes_filters = field.arguments().iter().any(|slot| slot.definition().is_some_and(filters));
        field.writes();
        field.resolve(rows.source(), Matching { action: *self, rows, is_list, takes_filters })
    }

    fn bind_write(&self, write: &mut WriteBinder<'_>) -> Result<(), Fault> {
        write.nest(DeleteRelated(nested::relation(write)?));
        Ok(())
    }
}

struct Matching {
    action: Delete,
    rows: Rows,
    is_list: bool,
    /// Whether the client has a say in which rows are meant. If so, a scope cannot stand in for a forgotten filter.
    takes_filters: bool,
}

impl Resolver for Matching {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let (model, db) = (&self.rows.model, call.db());
        let mut query = Query::new(model);
        query.for_update().trashed(if self.action == Delete::Softly { Trashed::Without } else { Trashed::With });
        let is_narrowed = self.rows.narrow(call, &mut query).await?;
        if !is_narrowed && (self.takes_filters || query.filter_count() == 0) {
            return Err(Error::bad_input("No filter says which rows are meant, so nothing was changed."));
        }
        let mut rows = db.rows(if self.is_list { &query } else { query.limit(2) }).await?;
        if !self.is_list && rows.len() > 1 {
            return Err(Error::bad_input("More than one row matches the arguments, so nothing was changed."));
        }
        match (self.action, model.deleted_at()) {
            (Delete::ForGood, _) => db.force_delete(&rows, model.key()).await?,
            (Delete::Undo, Some(deleted_at)) => {
                rows = db.update_all(&rows, model.key(), Changes::default().set(deleted_at, &Value::Null)?).await?;
            }
            _ => rows = db.delete(&rows).await?,
        }
        Ok(if self.is_list { call.for_all(rows) } else { call.for_all(rows.pop()) })
    }
}
