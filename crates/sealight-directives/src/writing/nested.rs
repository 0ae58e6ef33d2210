//! `@create`, `@update`, `@upsert` and `@delete` on an input: one operation on one relation of the enclosing row.

use sealight_core::{Call, Input, NestedWrite, Result, WriteBinder};
use sealight_db::{Changes, NamedRelation, Relation, RelationKind, Row};
use sealight_sdl::Fault;

use super::{Operation, check, children::Children, is_on, links::Links, owner};

/// The relation that the directive's `relation` names, or else the input.
pub(super) fn relation(write: &WriteBinder<'_>) -> Result<NamedRelation, Fault> {
    #[derive(serde::Deserialize)]
    struct Args {
        relation: Option<String>,
    }
    let (argument, named) = (write.argument(), write.args::<Args>()?.relation);
    let relation = write.catalog().relation(write.model(), named.as_deref().unwrap_or(&argument.name))?;
    let is_to_many = match &relation {
        NamedRelation::Plain(relation) => check::writable(relation)?.kind().is_to_many(),
        NamedRelation::MorphTo(_) => false,
    };
    if argument.ty.is_list() && !is_to_many {
        return Err(Fault::new(format!("`{}` takes no list, because the relation has one row", argument.name)));
    }
    Ok(relation)
}

pub(super) struct SaveRelated(pub Relation, pub Operation);

impl NestedWrite for SaveRelated {
    async fn before(&self, call: &Call, value: &Input, _: Option<&Row>, changes: &mut Changes) -> Result<()> {
        let Self(relation, operation) = self;
        if relation.kind() == RelationKind::BelongsTo {
            owner::save(call, relation, operation, value, changes).await?;
        }
        Ok(())
    }

    async fn after(&self, call: &Call, value: &Input, row: &Row) -> Result<()> {
        let Self(relation, operation) = self;
        match relation.via() {
            _ if relation.kind() == RelationKind::BelongsTo => Ok(()),
            Some(via) => Links::new(call, relation, via, row)?.save(operation, value).await,
            None => Children::new(call, relation, row)?.save(operation, value).await,
        }
    }
}

pub(super) struct DeleteRelated(pub NamedRelation);

impl DeleteRelated {
    /// The relation, unless the enclosing row holds its key.
    fn dependent(&self) -> Option<&Relation> {
        match &self.0 {
            NamedRelation::Plain(relation) if relation.kind() != RelationKind::BelongsTo => Some(relation),
            _ => None,
        }
    }
}

impl NestedWrite for DeleteRelated {
    async fn before(&self, call: &Call, value: &Input, stored: Option<&Row>, changes: &mut Changes) -> Result<()> {
        if self.dependent().is_none() && is_on(value) {
            owner::delete(call, &self.0, stored, changes).await?;
        }
        Ok(())
    }

    async fn after(&self, call: &Call, value: &Input, row: &Row) -> Result<()> {
        let Some(relation) = self.dependent() else { return Ok(()) };
        match relation.via() {
            Some(via) => Links::new(call, relation, via, row)?.delete(value).await,
            None => Children::new(call, relation, row)?.delete(value).await,
        }
    }
}
