//! The inputs that hold the operations on one relation.

use sealight_db::{Column, RelationKind, naming::studly};
use sealight_sdl::{DirectiveUse, InputDef};

use super::{
    Generator,
    inputs::{Purpose, RowShape},
    syntax::{self, directive, list_of, named, non_null},
};
use crate::crud::describe::{RelationField, Subject};

/// A relation field, with the types at both its ends.
#[derive(Clone, Copy)]
pub(super) struct Edge<'s> {
    parent: &'s Subject,
    pub field: &'s RelationField,
    pub target: &'s Subject,
    /// The target's field that leads back.
    pub inverse: Option<&'s RelationField>,
}

impl<'s> Edge<'s> {
    pub(super) fn new(subjects: &'s [Subject], parent: &'s Subject, field: &'s RelationField) -> Self {
        let target = &subjects[field.target];
        let leads_back =
            |it: &&RelationField| it.is_whole && std::ptr::eq(&subjects[it.target], parent) && field.mirrors(it);
        Self { parent, field, target, inverse: target.relations.iter().find(leads_back) }
    }

    /// What tells the inputs under this relation from the target's others.
    pub(super) fn suffix(self) -> String {
        match self.inverse {
            Some(inverse) => format!("Without{}", studly(&inverse.member.field.name)),
            None => format!("For{}{}", self.parent.name, studly(&self.field.member.field.name)),
        }
    }

    /// Whether the target's inputs have something that this relation decides.
    pub(super) fn settles_something(self) -> bool {
        let links = self.target.relations.iter().flat_map(RelationField::own_link);
        self.inverse.is_some()
            || self.target.columns.iter().map(|it| &it.column).chain(links).any(|it| self.field.fills(it))
    }

    fn kind(self) -> RelationKind {
        self.field.relation.kind()
    }

    fn is_writable(self) -> bool {
        self.field.relation.via().is_none() || self.kind().has_pivot()
    }

    /// Where the related row holds the link, connecting changes that row.
    pub(super) fn can_connect(self) -> bool {
        self.is_writable()
            && (self.kind() == RelationKind::BelongsTo || self.kind().has_pivot() || self.target.can.update)
    }

    /// Whether the row that holds the link can do without it.
    fn is_optional(self) -> bool {
        let relation = &self.field.relation;
        let (link, holder) = match self.kind() {
            kind if kind.has_pivot() => return true,
            RelationKind::BelongsTo => (relation.parent_columns(), Some(self.field)),
            _ => (relation.target_columns(), self.inverse),
        };
        link.iter().all(Column::is_nullable) && !holder.is_some_and(RelationField::is_required)
    }

    fn can_disconnect(self) -> bool {
        let is_needed = self.field.is_required() || self.inverse.is_some_and(RelationField::is_required);
        self.can_connect() && self.is_optional() && !is_needed
    }

    fn can_delete(self) -> bool {
        let can_let_go = self.kind() != RelationKind::BelongsTo || self.is_optional();
        self.target.can.delete && can_let_go && !self.field.is_required()
    }

    /// Whether this is the belongs-to side of a relation that has one row at either end.
    fn is_one_to_one(self) -> bool {
        let mut backs = self.target.relations.iter().filter(|it| self.field.mirrors(it));
        self.kind() == RelationKind::BelongsTo
            && self.inverse.is_some()
            && backs.all(|it| !it.relation.kind().is_to_many())
    }

    /// The directive that writes the relation.
    pub(super) fn directive(self, is_required: bool) -> DirectiveUse {
        let holder = if self.kind() == RelationKind::BelongsTo { self.parent } else { self.target };
        let arguments = [
            ("relation", self.field.name.as_str().into()),
            ("of", self.parent.name.as_str().into()),
            ("required", is_required.into()),
            ("releases", (holder.can.update && self.is_optional()).into()),
            ("oneToOne", self.is_one_to_one().into()),
        ];
        directive("crudWrite", self.field.member.field.name.span(), arguments)
    }
}

impl<'g> Generator<'g, '_> {
    /// The name of the input, unless the relation allows no operation.
    pub(super) fn operations(&mut self, edge: Edge<'g>, is_new: bool) -> Option<String> {
        let inputs = if edge.is_writable() { self.operation_fields(edge, is_new) } else { Vec::new() };
        if inputs.is_empty() {
            return None;
        }
        let infix = match (is_new, edge.kind().is_to_many()) {
            (true, true) => "CreateMany",
            (true, false) => "CreateOne",
            (false, true) => "UpdateMany",
            (false, false) if edge.field.is_required() => "UpdateOneRequired",
            (false, false) => "UpdateOne",
        };
        let name = format!("{}{infix}{}Input", edge.target.name, edge.suffix());
        if self.named.insert(name.clone()) {
            let description =
                format!("Operations on the {} of the {}.", edge.field.member.field.name, edge.parent.name);
            self.add_input(&name, edge.parent.at, description, inputs);
        }
        Some(name)
    }

    fn operation_fields(&mut self, edge: Edge<'g>, is_new: bool) -> Vec<InputDef> {
        let (target, is_many, at) = (edge.target, edge.kind().is_to_many(), edge.parent.at);
        let mut row = |purpose, is_allowed: bool| {
            is_allowed.then(|| self.row(RowShape { subject: target, purpose, under: Some(edge) })).flatten()
        };
        let (create, update) =
            (row(Purpose::Create, target.can.create), row(Purpose::Update, target.can.update && !is_new));
        let mut selector = |is_allowed: bool| is_allowed.then(|| self.selector(target));
        let (connect, set) = (selector(edge.can_connect()), selector(edge.can_connect() && is_many && !is_new));
        let mut removal = |is_allowed: bool| match is_many {
            true => selector(is_allowed && !is_new),
            false => (is_allowed && !is_new).then(|| "Boolean".to_owned()),
        };
        let (disconnect, delete) = (removal(edge.can_disconnect()), removal(edge.can_delete()));
        let upsert = create.as_ref().zip(update.as_ref()).map(|(create, update)| {
            let infix = if is_many { "UpsertWithWhereUnique" } else { "Upsert" };
            self.selecting(edge, infix, &[("create", create), ("update", update)])
        });
        let update = update
            .map(|data| if is_many { self.selecting(edge, "UpdateWithWhereUnique", &[("data", &data)]) } else { data });
        let operations = [
            ("set", set, "Makes these the only related rows. No row is deleted."),
            ("create", create, "Creates and connects."),
            ("update", update, "Changes what is related."),
            ("upsert", upsert, "Changes what is related, or else creates and connects it."),
            ("connect", connect, "Connects what exists."),
            ("disconnect", disconnect, "Removes the link, and keeps the row."),
            ("delete", delete, "Deletes what is related."),
        ];
        let input = |(name, ty, says): (_, Option<String>, _)| {
            let ty = named(ty?, at);
            Some(syntax::described(name, at, if is_many { list_of(ty) } else { ty }, says))
        };
        operations.into_iter().filter_map(input).collect()
    }

    /// An input with `where` and these required parts. Among one related row, `where` can be left out.
    fn selecting(&mut self, edge: Edge<'g>, infix: &str, parts: &[(&str, &String)]) -> String {
        let (name, at) = (format!("{}{infix}{}Input", edge.target.name, edge.suffix()), edge.parent.at);
        if self.named.insert(name.clone()) {
            let selector = named(self.selector(edge.target), at);
            let selector = if edge.kind().is_to_many() { non_null(selector) } else { selector };
            let mut inputs = vec![syntax::described("where", at, selector, "The related row.")];
            for (name, ty) in parts {
                let says = if *name == "create" { "The values of a new row." } else { "The changes to the row." };
                inputs.push(syntax::described(name, at, non_null(named(*ty, at)), says));
            }
            self.add_input(&name, at, format!("A write of one related {}.", edge.target.name), inputs);
        }
        name
    }
}
