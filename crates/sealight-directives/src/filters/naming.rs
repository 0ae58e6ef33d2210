//! Finds the columns and relations that a schema or a client names.

use sealight_core::{Context, Error, Result};
use sealight_db::{Column, Model, NamedRelation, Operand, Relation};
use sealight_sdl::Fault;

/// The tables of one query.
#[derive(Clone, Copy)]
pub(crate) struct Names<'n> {
    pub model: &'n Model,
    pivot: Option<&'n Model>,
}

impl<'n> Names<'n> {
    pub(crate) fn new(model: &'n Model, relation: Option<&'n Relation>) -> Self {
        Self { model, pivot: relation.and_then(Relation::via).map(|via| &via.model) }
    }

    /// `column`, `table.column` or `column->key->key`, as the schema wrote it.
    pub(crate) fn operand(self, name: &str) -> Result<Operand, Fault> {
        let mut path = name.split("->");
        let qualified = path.next().unwrap_or_default();
        let operand = match (qualified.rsplit_once('.'), self.pivot) {
            (Some((table, column)), _) if table == self.model.table() => self.model.column(column)?.into(),
            (Some((table, column)), Some(pivot)) if table == pivot.table() || table == "pivot" => {
                Operand::on_pivot(pivot.column(column)?)
            }
            (None, Some(pivot)) if self.model.find_column(qualified).is_none() => match pivot.column(qualified) {
                Ok(column) => Operand::on_pivot(column),
                Err(_) => self.model.column(qualified)?.into(),
            },
            _ => self.model.column(qualified)?.into(),
        };
        if !name.contains("->") {
            return Ok(operand);
        }
        operand.json_path(path).ok_or_else(|| Fault::new(format!("`{name}` is no path into a column that holds JSON")))
    }

    /// The same for a name that a client made up. A secret column looks like one that does not exist.
    pub(crate) fn operand_for_client(self, context: &Context, name: &str) -> Result<Operand> {
        let operand = Some(name).filter(|name| name.len() <= 512).and_then(|name| self.operand(name).ok());
        let unknown = || Error::bad_input(format!("There is no column \"{name:.100}\" that can be used here."));
        operand.filter(|operand| is_open(context, operand.column())).ok_or_else(unknown)
    }

    pub(crate) fn relation_for_client(self, context: &Context, name: &str) -> Result<Relation> {
        let (catalog, exposed_only) = (context.catalog(), context.settings().exposed_only);
        let relation = match catalog.find_relation(self.model, name) {
            _ if exposed_only && !catalog.is_relation_exposed(self.model, name) => None,
            Some(NamedRelation::Plain(relation)) => Some(relation),
            Some(NamedRelation::MorphTo(_)) => None,
            None => catalog.entity_relation(self.model, name),
        };
        relation.ok_or_else(|| Error::bad_input(format!("There is no relation \"{name:.100}\" that can be used here.")))
    }
}

fn is_open(context: &Context, column: &Column) -> bool {
    !column.is_secret() && (column.is_exposed() || !context.settings().exposed_only)
}
