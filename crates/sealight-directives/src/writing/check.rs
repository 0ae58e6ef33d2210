//! Finds the faults in the input types of a write when the schema is built.

use sealight_core::{Binder, Slot};
use sealight_db::{Model, NamedRelation, Relation, RelationKind};
use sealight_sdl::{Fault, InputDef};

use super::{injected, links::is_key_field};
use crate::keys::id_alias;

/// Reports each slot that is neither a column nor a relation of `model`, and goes on into the relations.
pub(super) fn row(binder: &Binder<'_>, model: &Model, slots: &[Slot<'_>]) {
    for slot in slots.iter().filter(|slot| !binder.offer_write(slot, model)) {
        let outcome = match slot.definition() {
            Some(definition) => entry(binder, model, slot.name(), definition),
            None => injected::follow(binder, model, slots, &injected::steps(slot.name())),
        };
        if let Err(fault) = outcome {
            binder.report(fault.or_at(slot.name().span()));
        }
    }
}

/// Like [`row`], for the fields of the type of `slot`.
pub(super) fn rows_in(binder: &Binder<'_>, model: &Model, definition: &InputDef) -> Result<(), Fault> {
    let (name, ty) = (&definition.name, definition.ty.name());
    let fields =
        binder.fields_of(ty).ok_or_else(|| Fault::new(format!("`{name}` must be an input object, not `{ty}`")))?;
    if binder.is_first_visit(format!("row {ty} {}", model.table())) {
        row(binder, model, &fields);
    }
    Ok(())
}

fn entry(binder: &Binder<'_>, model: &Model, name: &str, definition: &InputDef) -> Result<(), Fault> {
    let catalog = binder.catalog();
    let operations = binder.fields_of(definition.ty.name()).filter(|_| !definition.ty.is_list());
    let can_nest = operations.is_some();
    let relation = match model.find_column(name) {
        Some(_) => catalog.find_relation(model, name).filter(|_| can_nest),
        None => catalog.relation(model, name).ok(),
    };
    match relation {
        Some(_) if !can_nest => Err(Fault::new(format!("`{name}` is a relation of `{}`", model.name()))
            .help("give it an input type with operations such as `create`, or a directive such as `@create`")),
        Some(relation) => {
            let is_new = binder.is_first_visit(format!("relation {} {} {name}", definition.ty.name(), model.table()));
            for slot in operations.iter().flatten().filter(|_| is_new) {
                operation(binder, &relation, slot)
                    .unwrap_or_else(|fault| binder.report(fault.or_at(slot.name().span())));
            }
            Ok(())
        }
        None => column(model, name),
    }
}

/// Fails unless `name` is a column that a write can set or find its row by.
pub(super) fn column(model: &Model, name: &str) -> Result<(), Fault> {
    if name == "id" && id_alias(model).is_some() {
        return Ok(());
    }
    let column = model.column(name)?;
    if column.is_generated() && !model.key().contains(column) {
        return Err(Fault::new(format!("the database computes `{}.{name}`, so it cannot be written", model.table())));
    }
    Ok(())
}

pub(super) fn expect_operation(relation: &NamedRelation, name: &str) -> Result<(), Fault> {
    const ALL: [&str; 8] =
        ["connect", "disconnect", "delete", "create", "update", "upsert", "sync", "syncWithoutDetaching"];
    let known = match relation {
        NamedRelation::MorphTo(_) => &ALL[..3],
        NamedRelation::Plain(relation) => &ALL[..if writable(relation)?.kind().is_to_many() { 8 } else { 6 }],
    };
    if !known.contains(&name) {
        let fault = Fault::new(format!("this relation has no operation `{name}`")).suggest(name, known);
        return Err(fault.help(format!("it takes {}", known.join(", "))));
    }
    Ok(())
}

fn operation(binder: &Binder<'_>, relation: &NamedRelation, slot: &Slot<'_>) -> Result<(), Fault> {
    let (name, Some(definition)) = (slot.name().as_str(), slot.definition()) else { return Ok(()) };
    expect_operation(relation, name)?;
    if definition.ty.is_list() && !matches!(relation, NamedRelation::Plain(it) if it.kind().is_to_many()) {
        return Err(Fault::new(format!("`{name}` takes no list, because the relation has one row")));
    }
    let fields = binder.fields_of(definition.ty.name()).unwrap_or_default();
    match (relation, name) {
        (NamedRelation::MorphTo(_), "connect")
            if !["type", "id"].iter().all(|it| fields.iter().any(|own| own.name() == it)) =>
        {
            Err(Fault::new("`connect` of a polymorphic relation takes an input with `type` and `id`"))
        }
        (NamedRelation::Plain(relation), "create" | "update" | "upsert") => {
            rows_in(binder, relation.target(), definition)
        }
        (NamedRelation::Plain(relation), _) if let Some(via) = relation.via() => {
            let mut values = fields.iter().filter(|field| !is_key_field(relation, field.name()));
            values.try_for_each(|it| {
                via.model.column(it.name()).map(drop).map_err(|error| Fault::from(error).at(it.name().span()))
            })
        }
        _ => Ok(()),
    }
}

pub(super) fn writable(relation: &Relation) -> Result<&Relation, Fault> {
    if matches!(relation.kind(), RelationKind::HasOneThrough | RelationKind::HasManyThrough) {
        return Err(
            Fault::new("a relation through another model cannot be written").help("nest one relation in the other")
        );
    }
    relation.target().require_key()?;
    Ok(relation)
}
