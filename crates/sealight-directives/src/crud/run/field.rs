use sealight_core::{Directive, FieldBinder, Source};
use sealight_sdl::Fault;

use super::{batch::Batch, list::List, single::Single};
use crate::reading::Rows;

pub(crate) struct CrudField;

#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
enum Action {
    One,
    List,
    Connection,
    Create,
    Update,
    Upsert,
    Delete,
    UpdateMany,
    DeleteMany,
}

#[derive(serde::Deserialize)]
struct Args {
    action: Action,
    of: String,
    relation: Option<String>,
}

impl Directive for CrudField {
    fn definition(&self) -> &str {
        r#""`@crud` generates this, to resolve its fields."
        directive @crudField(
          "What the field does." action: CrudAction!
          "The type that it does that with." of: String!
          "The relation of the parent that a list shows." relation: String
          "Scopes that always apply." scopes: [String!]
        ) on FIELD_DEFINITION

        enum CrudAction { ONE LIST CONNECTION CREATE UPDATE UPSERT DELETE UPDATE_MANY DELETE_MANY }"#
    }

    fn is_internal(&self) -> bool {
        true
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let Args { action, of, relation } = field.args()?;
        let model = field.model_of(&of)?;
        model.require_key()?;
        field.reads([]);
        if !matches!(action, Action::One | Action::List | Action::Connection) {
            field.writes();
        }
        let single = match action {
            Action::List | Action::Connection => {
                let rows = match relation {
                    Some(name) => related_rows(field, &name)?,
                    None => Rows::new(field, model)?,
                };
                return List::resolve(field, rows, action == Action::Connection);
            }
            Action::UpdateMany | Action::DeleteMany => {
                let batch = Batch { rows: Rows::new(field, model)?, deletes: action == Action::DeleteMany };
                return field.resolve(Source::record([("count", Source::values())]), batch);
            }
            Action::One => Single::Find,
            Action::Create => Single::Create,
            Action::Update => Single::Update,
            Action::Upsert => Single::Upsert,
            Action::Delete => Single::Delete,
        };
        field.resolve(Source::rows(model), single.of(model))
    }
}

fn related_rows(field: &mut FieldBinder<'_>, name: &str) -> Result<Rows, Fault> {
    let parent = field.parent_model()?;
    let relation = field.catalog().plain_relation(parent, name)?;
    if field.is_open() {
        field.catalog().expose_relation(parent, name);
    }
    Rows::of_relation(field, relation)
}
