//! The input for one row, sorted into columns, relations and what directives have taken over.

use sealight_core::{Argument, Arguments, Call, Error, Input, NestedWrite, Result};
use sealight_db::{Changes, Column, Model, NamedRelation, Relation, RelationKind, Row, Value};

use super::{children, links, owner};
use crate::keys::id_alias;

pub(crate) struct RowInput<'i> {
    pub model: &'i Model,
    /// In the order in which they are set, so that injected values come last.
    pub columns: Vec<(&'i Column, &'i Argument)>,
    /// The entry `id`, where it stands for a key of another name.
    pub id: Option<&'i Argument>,
    /// Relations whose keys this row holds, and which are therefore written first.
    pub owners: Vec<(NamedRelation, &'i Arguments)>,
    pub dependents: Vec<(Relation, &'i Arguments)>,
    pub taken: Vec<&'i Argument>,
}

impl<'i> RowInput<'i> {
    pub(crate) fn new(call: &Call, model: &'i Model, entries: impl IntoIterator<Item = &'i Argument>) -> Result<Self> {
        let (columns, owners, dependents, taken) = Default::default();
        let mut input = Self { model, columns, id: None, owners, dependents, taken };
        for entry in entries {
            let (name, column) = (entry.name(), model.find_column(entry.name()));
            let may_be_relation = column.is_none() || entry.value().as_object().is_some();
            let relation = may_be_relation.then(|| call.catalog().find_relation(model, name)).flatten();
            match (relation, entry.value(), column) {
                _ if call.nested_write(entry, model).is_some() => input.taken.push(entry),
                (Some(NamedRelation::Plain(it)), Input::Object(operations), _)
                    if it.kind() != RelationKind::BelongsTo =>
                {
                    input.dependents.push((it, operations));
                }
                (Some(relation), Input::Object(operations), _) => input.owners.push((relation, operations)),
                (Some(_), Input::Value(Value::Null), _) => {}
                (_, _, Some(column)) => input.columns.push((column, entry)),
                _ if name == "id" && id_alias(model).is_some() => {
                    input.id = input.id.filter(|earlier| earlier.is_injected()).or(Some(entry));
                }
                _ => return Err(Error::internal(format!("`{name}` is no column or relation of `{}`", model.table()))),
            }
        }
        input.columns.sort_by_key(|(_, entry)| entry.is_injected());
        input.taken.sort_by_key(|entry| entry.is_injected());
        Ok(input)
    }

    /// The value that is given for a column, unless that is null.
    pub(super) fn value_of(&self, column: &Column) -> Option<Value> {
        let (_, entry) = self.columns.iter().rfind(|(own, _)| *own == column)?;
        Some(entry.value().to_value()).filter(|value| !value.is_null())
    }

    pub(crate) fn is_flat(&self) -> bool {
        self.owners.is_empty() && self.dependents.is_empty() && self.taken.is_empty()
    }

    /// Sets the columns, and writes what must exist before the row does.
    pub(crate) async fn before(
        &self,
        call: &Call,
        stored: Option<&Row>,
        known: &owner::Known,
        changes: &mut Changes,
    ) -> Result<()> {
        let mut injected = Changes::default();
        for (column, entry) in &self.columns {
            let value = entry.value().to_value();
            if entry.is_injected() {
                injected.set(column, &value)?
            } else {
                changes.set(column, &value)?
            };
        }
        for (relation, operations) in &self.owners {
            let is_injected = operations.iter().any(|it| it.name() == "connect" && it.is_injected());
            let changes = if is_injected { &mut injected } else { &mut *changes };
            Box::pin(owner::write(call, relation, operations, stored, known, changes)).await?;
        }
        for entry in &self.taken {
            if let Some(write) = call.nested_write(entry, self.model) {
                write.before(call, entry.value(), stored, changes).await?;
            }
        }
        changes.merge(&injected);
        Ok(())
    }

    /// Writes what needs the row to exist.
    pub(super) async fn after(&self, call: &Call, row: &Row) -> Result<()> {
        for (relation, operations) in &self.dependents {
            match relation.via() {
                Some(via) => Box::pin(links::Links::new(call, relation, via, row)?.write(operations)).await?,
                None => Box::pin(children::Children::new(call, relation, row)?.write(operations)).await?,
            }
        }
        for entry in &self.taken {
            if let Some(write) = call.nested_write(entry, self.model) {
                write.after(call, entry.value(), row).await?;
            }
        }
        Ok(())
    }
}
