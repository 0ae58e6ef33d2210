//! The inputs that choose rows: conditions, selectors and orders.

use std::collections::HashSet;

use sealight_db::Column;
use sealight_sdl::{ConstValue, DirectiveUse, InputDef, Name, ValueName, quote};

use super::{
    Generator, Wanted,
    syntax::{self, directive, input_guards, list_of, named, rename},
};
use crate::crud::{
    describe::{ColumnField, Holds, Member, Subject},
    run::conditions::{self, COMPARISONS, PATTERNS},
};

impl<'g> Generator<'g, '_> {
    pub(super) fn conditions(&mut self, subject: &'g Subject) -> String {
        self.want(format!("{}WhereInput", subject.name), Wanted::Conditions(subject))
    }

    pub(super) fn selector(&mut self, subject: &'g Subject) -> String {
        self.want(format!("{}WhereUniqueInput", subject.name), Wanted::Selector(subject))
    }

    pub(super) fn condition_fields(&mut self, subject: &'g Subject) -> Vec<InputDef> {
        let own = list_of(named(self.conditions(subject), subject.at));
        let junctions = [("AND", "All of these hold."), ("OR", "One of these holds."), ("NOT", "None of these holds.")];
        let mut inputs =
            Vec::from(junctions.map(|(name, says)| syntax::described(name, subject.at, own.clone(), says)));
        for field in subject.columns.iter().filter(|it| it.is_comparable()) {
            inputs.extend(self.column_conditions(field));
        }
        for field in subject.relations.iter().filter(|it| it.is_whole && it.member.is_shown()) {
            let (target, name) = (&self.subjects[field.target], &field.member.field.name);
            let suffixes: &[_] = match field.relation.kind().is_to_many() {
                _ if !target.can.read => continue,
                true => &["_some", "_every", "_none"],
                false => &[""],
            };
            let ty = named(self.conditions(target), name.span());
            for suffix in suffixes {
                let mut uses = input_guards(target.guards().chain(&field.member.guards));
                uses.push(rename(conditions::of_relation(&field.name, suffix), name.span()));
                inputs.push(syntax::input(Name::new(format!("{name}{suffix}"), name.span()), ty.clone(), uses));
            }
        }
        // Beside a field `logged`, the name `logged_in` belongs to the field that has it.
        let fields: HashSet<_> =
            subject.columns.iter().map(|it| &it.member.field.name).map(|it| (it.as_str(), it.span())).collect();
        let (taken, mut seen): (HashSet<_>, _) = (fields.iter().map(|(name, _)| *name).collect(), HashSet::new());
        inputs.retain(|it| {
            let name = it.name.as_str();
            (!taken.contains(name) || fields.contains(&(name, it.name.span()))) && seen.insert(name.to_owned())
        });
        inputs
    }

    fn column_conditions(&self, field: &ColumnField) -> Vec<InputDef> {
        let (name, ty) = (&field.member.field.name, field.member.field.ty.nullable());
        let (comparisons, patterns) = match field.holds {
            Holds::Boolean | Holds::Opaque => (2, 0),
            Holds::Enum => (4, 0),
            Holds::Text if !field.member.has("globalId") => (COMPARISONS.len(), PATTERNS.len()),
            Holds::Text | Holds::Ordered => (COMPARISONS.len(), 0),
        };
        let compared = COMPARISONS[..comparisons]
            .iter()
            .map(|(suffix, _)| (*suffix, if suffix.ends_with("_in") { list_of(ty.clone()) } else { ty.clone() }));
        // A part of a value is text, whatever scalar the whole is.
        let part = if ty.name() == "ID" { ty.clone() } else { named("String", name.span()) };
        let matched = PATTERNS[..patterns].iter().map(|(suffix, ..)| (*suffix, part.clone()));
        let input = |(suffix, ty)| {
            let uses = lookup(&field.member, conditions::of_column(&field.column, suffix));
            syntax::input(Name::new(format!("{name}{suffix}"), name.span()), ty, uses)
        };
        compared.chain(matched).map(input).collect()
    }

    pub(super) fn selector_fields(&self, subject: &Subject) -> Vec<InputDef> {
        let (model, at) = (&subject.model, subject.at);
        let input = |field: &ColumnField| {
            let (member, column) = (&field.member, field.column.name().to_owned());
            syntax::input(member.field.name.clone(), member.field.ty.nullable().clone(), lookup(member, column))
        };
        let key_part = |column: &Column| match subject.columns.iter().find(|it| it.column == *column) {
            Some(field) if field.holds != Holds::Opaque => input(field),
            _ => {
                let name = column.name().replace(|it: char| !it.is_ascii_alphanumeric(), "_");
                syntax::input(Name::new(name, at), named("ID", at), vec![rename(column.name(), at)])
            }
        };
        let is_selector =
            |it: &&ColumnField| it.is_comparable() && it.is_unique(model) && !model.key().contains(&it.column);
        model.key().iter().map(key_part).chain(subject.columns.iter().filter(is_selector).map(input)).collect()
    }
}

/// The directives of an input field that is compared with the member's column.
fn lookup(member: &Member, attribute: String) -> Vec<DirectiveUse> {
    let mut uses = input_guards(&member.guards);
    uses.extend(global_id(member));
    uses.push(rename(attribute, member.field.name.span()));
    uses
}

/// Clients send a field's values as they get them.
pub(super) fn global_id(member: &Member) -> Option<DirectiveUse> {
    let key = ConstValue::Enum(ValueName::new("ID"));
    member.has("globalId").then(|| directive("globalId", member.field.name.span(), [("decode", key)]))
}

/// No guard can stand on an enum's value, so a field that has its own is not among these.
pub(super) fn orderable(subject: &Subject) -> impl Iterator<Item = &ColumnField> {
    subject.columns.iter().filter(|it| it.is_comparable() && it.member.guards.is_empty())
}

/// The values of the order's enum, as text.
pub(super) fn order_values(subject: &Subject) -> String {
    let values = orderable(subject).flat_map(|field| {
        let (name, column) = (&field.member.field.name, field.column.name());
        ["ASC", "DESC"].map(|way| format!("{name}_{way} @enum(value: {})\n", quote(&format!("{way} {column}"))))
    });
    values.collect()
}
