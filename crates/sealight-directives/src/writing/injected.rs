//! Follows the name of an injected value through the inputs of a write, when the schema is built.

use sealight_core::{Binder, Slot};
use sealight_db::{Model, NamedRelation};
use sealight_sdl::{Fault, InputDef};

use super::{Operation, check, links::is_key_field};

/// The names in a dotted path, without the `*` that stand for the items of lists.
pub(super) fn steps(path: &str) -> Vec<&str> {
    path.split('.').filter(|step| *step != "*").collect()
}

/// Fails unless `steps` lead to something that can be written. `slots` are the inputs of a row of `model`.
pub(super) fn follow(binder: &Binder<'_>, model: &Model, slots: &[Slot<'_>], steps: &[&str]) -> Result<(), Fault> {
    let Some((name, rest)) = steps.split_first() else { return Ok(()) };
    let (slot, catalog) = (defined(slots, name), binder.catalog());
    let inner = fields(binder, slot);
    if let Some(taken) = slot.filter(|slot| binder.offer_write(slot, model)).and_then(Slot::definition) {
        return written_by(binder, model, taken).map_or(Ok(()), |model| follow(binder, &model, &inner, rest));
    }
    let relation = match model.find_column(name) {
        Some(_) => catalog.find_relation(model, name),
        None => catalog.relation(model, name).ok(),
    };
    let (Some(relation), Some((operation, rest))) = (relation, rest.split_first()) else {
        return check::column(model, name);
    };
    check::expect_operation(&relation, operation)?;
    let NamedRelation::Plain(relation) = relation else { return Ok(()) };
    match (relation.via(), rest.first()) {
        _ if is_saving(operation) => {
            follow(binder, relation.target(), &fields(binder, defined(&inner, operation)), rest)
        }
        (Some(via), Some(name)) if !is_key_field(&relation, name) => check::column(&via.model, name),
        _ => Ok(()),
    }
}

fn is_saving(operation: &str) -> bool {
    Operation::NESTED.iter().any(|(name, _)| *name == operation)
}

fn defined<'s, 'b>(slots: &'s [Slot<'b>], name: &str) -> Option<&'s Slot<'b>> {
    slots.iter().find(|slot| slot.name().as_str() == name && slot.definition().is_some())
}

fn fields<'b>(binder: &Binder<'b>, slot: Option<&Slot<'_>>) -> Vec<Slot<'b>> {
    slot.and_then(|slot| binder.fields_of(slot.definition()?.ty.name())).unwrap_or_default()
}

/// The model whose row an input describes, if the directive that took the input over is a built-in one.
fn written_by(binder: &Binder<'_>, model: &Model, input: &InputDef) -> Option<Model> {
    if input.directives.iter().any(|it| it.name == "nest") {
        return Some(model.clone());
    }
    let directive = input.directives.iter().find(|it| is_saving(it.name.trim_end_matches("Many")))?;
    let name = directive.text("relation").unwrap_or(&input.name);
    match binder.catalog().relation(model, name).ok()? {
        NamedRelation::Plain(relation) => Some(relation.target().clone()),
        NamedRelation::MorphTo(_) => None,
    }
}
