//! The fields that lead from one `@crud` type to another.

use std::collections::HashMap;

use sealight_db::{Catalog, Column, Model, NamedRelation, Relation, RelationHints, RelationKind};
use sealight_sdl::{ConstValue, DirectiveUse};

use super::{Member, Subject};
use crate::relations::is_view;

const KINDS: [(&str, RelationKind); 9] = [
    ("belongsTo", RelationKind::BelongsTo),
    ("belongsToMany", RelationKind::BelongsToMany),
    ("hasMany", RelationKind::HasMany),
    ("hasManyThrough", RelationKind::HasManyThrough),
    ("hasOne", RelationKind::HasOne),
    ("hasOneThrough", RelationKind::HasOneThrough),
    ("morphMany", RelationKind::MorphMany),
    ("morphOne", RelationKind::MorphOne),
    ("morphToMany", RelationKind::MorphToMany),
];

/// Directives that are known to leave out none of a relation's rows.
const NEUTRAL: [&str; 15] = [
    "cache",
    "cacheControl",
    "complexity",
    "deprecated",
    "feature",
    "guard",
    "hidden",
    "hide",
    "lazyLoad",
    "readOnly",
    "rename",
    "show",
    "softDeletes",
    "throttle",
    "with",
];

pub(in crate::crud) struct RelationField {
    pub member: Member,
    /// The position of the subject that it leads to.
    pub target: usize,
    pub relation: Relation,
    /// The name under which the catalog has exactly this relation.
    pub name: String,
    /// Whether it shows all of the relation, to all whom `@guard` admits. Only then has it filters and nested writes.
    pub is_whole: bool,
}

impl RelationField {
    /// Whether it is one row that cannot be missing.
    pub(in crate::crud) fn is_required(&self) -> bool {
        !self.relation.kind().is_to_many() && self.member.field.ty.is_non_null()
    }

    /// The columns of its own type's model that hold the link.
    pub(in crate::crud) fn own_link(&self) -> &[Column] {
        if self.relation.kind() == RelationKind::BelongsTo { self.relation.parent_columns() } else { &[] }
    }

    /// Whether a column of the target's model holds the link.
    pub(in crate::crud) fn fills(&self, column: &Column) -> bool {
        let relation = &self.relation;
        let is_link =
            relation.target_columns().contains(column) || relation.morph_type().is_some_and(|it| it.0 == column);
        is_link && relation.via().is_none() && relation.kind() != RelationKind::BelongsTo
    }

    /// Whether `other` is the same link, seen from its other end.
    pub(in crate::crud) fn mirrors(&self, other: &Self) -> bool {
        let (one, back) = (&self.relation, &other.relation);
        let is_same_way = match (one.via(), back.via()) {
            (Some(via), Some(back)) => {
                via.parent_columns == back.target_columns && via.target_columns == back.parent_columns
            }
            (None, None) => self.own_link().is_empty() != other.own_link().is_empty(),
            _ => false,
        };
        is_same_way
            && one.parent_columns() == back.target_columns()
            && one.target_columns() == back.parent_columns()
            && one.morph_type() == back.morph_type()
    }
}

pub(in crate::crud) fn is_relation_directive(directive: &DirectiveUse) -> bool {
    KINDS.iter().any(|(name, _)| directive.name == name)
}

/// What a relation directive says.
struct Declaration<'m> {
    kind: RelationKind,
    name: &'m str,
    hints: RelationHints,
    has_scopes: bool,
}

impl<'m> Declaration<'m> {
    fn of(member: &'m Member) -> Option<Self> {
        let directive = member.field.directives.iter().find(|it| is_relation_directive(it) && !it.faulty)?;
        let name = directive.text("relation").unwrap_or(&member.field.name);
        Some(Self {
            kind: KINDS.iter().find(|(name, _)| directive.name == name)?.1,
            name,
            hints: directive.parse().ok()?,
            has_scopes: matches!(directive.argument("scopes"), Some(ConstValue::List(scopes)) if !scopes.is_empty()),
        })
    }

    fn has_keys(&self) -> bool {
        self.hints != RelationHints::default()
    }

    fn infer(&self, catalog: &Catalog, models: (&Model, &Model)) -> Option<Relation> {
        Relation::infer(catalog, self.kind, self.name, models, &self.hints).ok()
    }
}

/// Gives each subject its relations, and returns the other members.
///
/// The relation directives tell the catalog their relations only once the schema is complete, so that is done for them
/// here. A field whose relation cannot be found is left to its directive, which then says why.
pub(super) fn take(catalog: &Catalog, subjects: &mut [Subject], members: Vec<Vec<Member>>) -> Vec<Vec<Member>> {
    let targets: HashMap<_, _> =
        subjects.iter().enumerate().map(|(at, it)| (it.name.clone(), (at, it.model.clone()))).collect();
    let target_of = |member: &Member| targets.get(member.field.ty.name().as_str());
    for (subject, members) in subjects.iter().zip(&members) {
        for member in members {
            if let Some((declared, (_, target))) = Declaration::of(member).zip(target_of(member))
                && let Some(relation) = declared.infer(catalog, (&subject.model, target))
                && !is_view(&member.field, declared.name, declared.kind)
            {
                catalog.declare_relation(
                    &subject.model,
                    declared.name,
                    NamedRelation::Plain(relation),
                    declared.has_keys(),
                );
            }
        }
    }
    let sealed: Vec<_> = subjects.iter().map(Subject::is_sealed).collect();
    let split = |(subject, members): (&mut Subject, Vec<Member>)| {
        let mut others = Vec::new();
        for member in members {
            let found =
                target_of(&member).and_then(|(at, model)| Some((*at, relation_of(catalog, subject, &member, model)?)));
            match found {
                Some((target, (name, relation))) => {
                    let is_sealed = sealed[target] && *member.field.ty.name() != subject.name;
                    let is_whole = is_whole(&member, &relation) && !is_sealed;
                    subject.relations.push(RelationField { member, target, relation, name, is_whole });
                }
                None => others.push(member),
            }
        }
        others
    };
    subjects.iter_mut().zip(members).map(split).collect()
}

/// The relation that the field shows, by the precedence of the relation directives, and its name in the catalog.
fn relation_of(catalog: &Catalog, subject: &Subject, member: &Member, target: &Model) -> Option<(String, Relation)> {
    let (model, declared) = (&subject.model, Declaration::of(member));
    let name = declared.as_ref().map_or(member.attribute(), |it| it.name);
    let known = catalog.plain_relation(model, name).ok().filter(|known| known.target() == target);
    let is_list = member.field.ty.is_list();
    let relation = match &declared {
        Some(declared) if declared.kind.is_to_many() != is_list => return None,
        Some(declared) if declared.has_keys() => declared.infer(catalog, (model, target))?,
        Some(declared) => known.clone().or_else(|| declared.infer(catalog, (model, target)))?,
        None if model.find_column(name).is_some() => return None,
        None => known.clone().filter(|known| known.kind().is_to_many() == is_list)?,
    };
    if known.as_ref() == Some(&relation) {
        return Some((name.to_owned(), relation));
    }
    let name = format!("{}.{}", subject.name, member.field.name);
    catalog.declare_relation(model, &name, NamedRelation::Plain(relation.clone()), true);
    Some((name, relation))
}

fn is_whole(member: &Member, relation: &Relation) -> bool {
    let is_list = member.field.ty.is_list();
    let is_neutral = |it: &DirectiveUse| {
        is_relation_directive(it) || NEUTRAL.contains(&it.name.as_str()) || (is_list && it.name == "orderBy")
    };
    member.field.directives.iter().all(is_neutral)
        && relation.kind().is_to_many() == is_list
        && Declaration::of(member).is_none_or(|declared| !declared.has_scopes)
}
