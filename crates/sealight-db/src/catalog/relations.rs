//! The relations of each model by name, as nested inputs, counts and conditions refer to them.

use std::sync::{Arc, PoisonError};

use sea_orm::RelationType;

use super::{Catalog, CatalogError, Model, naming};
use crate::{MorphTo, Relation, RelationHints, RelationKind, entity::table_name};

/// A relation that a model has under some name.
#[derive(Clone, Debug)]
pub enum NamedRelation {
    /// To one model.
    Plain(Relation),
    /// To any of several.
    MorphTo(Arc<MorphTo>),
}

#[derive(Debug)]
pub(super) struct Declared {
    name: String,
    relation: NamedRelation,
    origin: Origin,
    is_exposed: bool,
}

/// Where two origins claim a name, the later in this list wins.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Origin {
    Convention,
    Field,
    FieldWithKeys,
}

impl Catalog {
    /// Gives a model the relation that a field of the schema shows. One whose keys the schema spells out takes the
    /// place of one that was inferred.
    pub fn declare_relation(&self, model: &Model, name: &str, relation: NamedRelation, has_keys: bool) {
        self.declare(model, name, relation, if has_keys { Origin::FieldWithKeys } else { Origin::Field });
    }

    /// Ends the declaring, so that what clients can name does not depend on which resolvers have run.
    #[doc(hidden)]
    pub fn seal(&mut self) {
        self.is_sealed = true;
    }

    fn declare(&self, model: &Model, name: &str, relation: NamedRelation, origin: Origin) {
        if self.is_sealed {
            return;
        }
        let mut all = self.relations.write().unwrap_or_else(PoisonError::into_inner);
        let known = all.entry(model.clone()).or_default();
        let is_wider = |known: &Declared| match (&known.relation, &relation) {
            (NamedRelation::MorphTo(old), NamedRelation::MorphTo(new)) => new.targets().count() > old.targets().count(),
            _ => false,
        };
        known.retain(|known| {
            known.name != name || known.origin > origin || (known.origin == origin && !is_wider(known))
        });
        if known.iter().all(|known| known.name != name) {
            known.push(Declared { name: name.to_owned(), relation, origin, is_exposed: false });
        }
    }

    fn declared<T>(&self, model: &Model, read: impl FnOnce(&[Declared]) -> T) -> T {
        read(self.relations.read().unwrap_or_else(PoisonError::into_inner).get(model).map_or(&[], Vec::as_slice))
    }

    /// The relation of that name, if the schema has declared or used it.
    pub fn find_relation(&self, model: &Model, name: &str) -> Option<NamedRelation> {
        self.declared(model, |known| known.iter().find(|it| it.name == name).map(|it| it.relation.clone()))
    }

    /// Every declared relation of every model.
    pub(super) fn all_relations(&self) -> Vec<(Model, NamedRelation)> {
        let all = self.relations.read().unwrap_or_else(PoisonError::into_inner);
        all.iter().flat_map(|(model, known)| known.iter().map(|it| (model.clone(), it.relation.clone()))).collect()
    }

    /// The pivot tables of the declared relations that lead to `target`.
    #[doc(hidden)]
    pub fn pivots_to(&self, target: &Model) -> Vec<Model> {
        let all = self.relations.read().unwrap_or_else(PoisonError::into_inner);
        let leads_there = |pivot: &&Model| {
            all.values().flatten().any(|known| match &known.relation {
                NamedRelation::Plain(it) => {
                    it.kind().has_pivot() && it.target() == target && it.via().is_some_and(|via| via.model == **pivot)
                }
                NamedRelation::MorphTo(_) => false,
            })
        };
        self.models.iter().filter(leads_there).cloned().collect()
    }

    /// Notes that an unguarded field of the schema shows a declared relation.
    #[doc(hidden)]
    pub fn expose_relation(&self, model: &Model, name: &str) {
        let mut all = self.relations.write().unwrap_or_else(PoisonError::into_inner);
        all.get_mut(model).into_iter().flatten().filter(|it| it.name == name).for_each(|it| it.is_exposed = true);
    }

    /// Whether an unguarded field of the schema shows the relation.
    pub fn is_relation_exposed(&self, model: &Model, name: &str) -> bool {
        self.declared(model, |known| known.iter().any(|it| it.name == name && it.is_exposed))
    }

    /// The relation that a schema names. If no field declares it, it is the entity's of that name, or what the name
    /// means by Laravel's conventions.
    pub fn relation(&self, model: &Model, name: &str) -> Result<NamedRelation, CatalogError> {
        if let Some(known) = self.find_relation(model, name) {
            return Ok(known);
        }
        let found = self.entity_relation(model, name).or_else(|| self.conventional_relation(model, name));
        let relation = NamedRelation::Plain(found.ok_or_else(|| {
            let names = self.declared(model, |known| known.iter().map(|it| it.name.clone()).collect::<Vec<_>>());
            CatalogError::new(format!("the model `{}` has no relation `{name}`", model.name()))
                .near(name, names)
                .help("a field with a relation directive, such as `@hasMany`, gives its model that relation")
        })?);
        self.declare(model, name, relation.clone(), Origin::Convention);
        Ok(relation)
    }

    /// Like [`relation`](Self::relation), for a use that needs a single target.
    pub fn plain_relation(&self, model: &Model, name: &str) -> Result<Relation, CatalogError> {
        match self.relation(model, name)? {
            NamedRelation::Plain(relation) => Ok(relation),
            NamedRelation::MorphTo(_) => Err(CatalogError::new(format!(
                "the relation `{name}` leads to several models, and only one can do here"
            ))),
        }
    }

    /// The relation of the model's entity that has this name, in either number and any letter case.
    #[doc(hidden)]
    pub fn entity_relation(&self, model: &Model, name: &str) -> Option<Relation> {
        let stem = |name: &str| naming::singular(&naming::snake(name));
        let relations = model.0.entity.as_ref().filter(|_| name.len() <= 128)?.relations();
        let (_, relation) = relations.iter().find(|(own, _)| stem(own) == stem(name))?;
        let kind = match relation.rel_type {
            _ if !relation.is_owner => RelationKind::BelongsTo,
            RelationType::HasOne => RelationKind::HasOne,
            RelationType::HasMany => RelationKind::HasMany,
        };
        let target = self.find_table(&table_name(&relation.to_tbl))?;
        Relation::infer(self, kind, name, (model, target), &RelationHints::default()).ok()
    }

    fn conventional_relation(&self, model: &Model, name: &str) -> Option<Relation> {
        use RelationKind::{BelongsTo, BelongsToMany, HasMany, HasOne, MorphMany, MorphOne, MorphToMany};
        let snake = naming::snake(name);
        let singular = naming::singular(&snake);
        let key = model.0.foreign_keys.iter().find(|key| key.columns == [format!("{snake}_id")]);
        let (target, kinds): (_, &[_]) = match key {
            Some(key) => (self.find_table(&key.table)?, &[BelongsTo]),
            None if singular == snake => (&self.models[self.index.find(&singular)?], &[BelongsTo, HasOne, MorphOne]),
            None => (&self.models[self.index.find(&singular)?], &[HasMany, BelongsToMany, MorphMany, MorphToMany]),
        };
        let hints = RelationHints::default();
        let candidates =
            kinds.iter().filter_map(|kind| Relation::infer(self, *kind, name, (model, target), &hints).ok());
        // A table that merely has keys to both sides is too weak a reason for a guess.
        let is_sure = |relation: &Relation| match (relation.kind(), relation.via()) {
            (BelongsToMany, Some(via)) => via.model.table().contains(&naming::snake(model.name())),
            _ => true,
        };
        candidates.into_iter().find(is_sure)
    }
}
