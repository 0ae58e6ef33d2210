//! The fields that show a column.

use sealight_core::Rewriter;
use sealight_db::{Column, ColumnType, Model, naming};
use sealight_sdl::{Document, Fault, TypeKind, TypeRef};

use super::{Member, Subject, expect_no_input, is_relation_directive};
use crate::crud::find;

pub(in crate::crud) struct ColumnField {
    pub member: Member,
    pub column: Column,
    pub holds: Holds,
}

/// What decides how a column can be compared.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::crud) enum Holds {
    Boolean,
    Enum,
    /// Numbers, dates and the like.
    Ordered,
    Text,
    /// JSON, lists and bytes, which the databases do not compare alike.
    Opaque,
}

impl ColumnField {
    pub(in crate::crud) fn is_comparable(&self) -> bool {
        self.member.is_shown() && !self.column.is_secret() && self.holds != Holds::Opaque
    }

    pub(in crate::crud) fn is_unique(&self, model: &Model) -> bool {
        self.member.has("unique") || model.is_unique(std::slice::from_ref(&self.column))
    }

    /// A key is only ever given to a new row.
    pub(in crate::crud) fn is_writable(&self, model: &Model, is_new: bool) -> bool {
        let column = &self.column;
        let is_stamp = [model.created_at(), model.updated_at(), model.deleted_at()].contains(&Some(column));
        let is_fixed_key = model.key().contains(column) && (!is_new || column.has_default());
        !(is_stamp
            || is_fixed_key
            || column.is_generated()
            || column.is_auto_increment()
            || self.member.has("readOnly"))
    }
}

/// Adds the field to its subject if it shows a column. Any other is left to whatever resolves it.
pub(super) fn add(site: &mut Rewriter<'_>, subject: &mut Subject, member: Member) -> Result<(), Fault> {
    let (model, attribute) = (&subject.model, member.attribute());
    let is_relation = member.field.directives.iter().any(is_relation_directive);
    if member.has("hidden") && find(&member.carried, "drop").is_some() {
        subject.extras.push(member);
        return Ok(());
    }
    // Nothing else will look at a hidden field, so its name must be checked here.
    if is_relation || attribute.contains('.') || (model.find_column(attribute).is_none() && !member.has("hidden")) {
        return expect_no_input(&member);
    }
    let column = model.column(attribute)?.clone();
    let Some(holds) = holds(site.document(), &member.field.ty, &column) else { return expect_no_input(&member) };
    subject.columns.push(ColumnField { member, column, holds });
    Ok(())
}

/// `None` for a type that no input can mirror.
fn holds(document: &Document, ty: &TypeRef, column: &Column) -> Option<Holds> {
    let class = document.types.get(ty.name().as_str()).and_then(|it| find(&it.directives, "scalar")?.text("class"));
    let is_json = class.is_some_and(|class| matches!(naming::class_basename(class), "JSON" | "Mixed" | "MixedScalar"));
    Some(match (document.kind_of(ty.name())?, column.ty()) {
        (TypeKind::Interface | TypeKind::Union | TypeKind::Input, _) => return None,
        (kind, _) if kind == TypeKind::Object || ty.is_list() || is_json => Holds::Opaque,
        (_, ColumnType::Json | ColumnType::Bytes | ColumnType::Array(_) | ColumnType::TimeTz) => Holds::Opaque,
        (TypeKind::Enum, _) | (_, ColumnType::Enum(_)) => Holds::Enum,
        (_, column) if *column == ColumnType::Bool || ty.name() == "Boolean" => Holds::Boolean,
        (_, ColumnType::Text) => Holds::Text,
        _ => Holds::Ordered,
    })
}
