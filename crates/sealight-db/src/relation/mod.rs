//! How the rows of two models belong together.

mod direct;
mod link;
mod morph;
mod pivot;
mod through;

use std::{fmt, sync::Arc};

pub use self::morph::MorphTo;
use crate::{Catalog, CatalogError, Column, Filter, Model, Operand, Value};

/// Eloquent's kinds of relation, except for [`MorphTo`], which has no single target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RelationKind {
    /// The parent holds the target's key.
    BelongsTo,
    /// One target holds the parent's key.
    HasOne,
    /// Many targets hold the parent's key.
    HasMany,
    /// A pivot table holds both keys.
    BelongsToMany,
    /// One target belongs to a row that belongs to the parent.
    HasOneThrough,
    /// Many targets belong to rows that belong to the parent.
    HasManyThrough,
    /// One target holds the parent's type and key.
    MorphOne,
    /// Many targets hold the parent's type and key.
    MorphMany,
    /// A pivot table holds the key of one side, and the type and key of the other.
    MorphToMany,
}

impl RelationKind {
    /// Whether a parent can have several targets.
    pub fn is_to_many(self) -> bool {
        !matches!(self, Self::BelongsTo | Self::HasOne | Self::HasOneThrough | Self::MorphOne)
    }

    /// Whether a pivot table links the two sides.
    pub fn has_pivot(self) -> bool {
        matches!(self, Self::BelongsToMany | Self::MorphToMany)
    }
}

/// What a schema says about a relation's keys, under the names of Eloquent's parameters. The rest is inferred.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct RelationHints {
    /// The columns that hold the other side's key.
    pub foreign_key: Option<Vec<String>>,
    /// The target's columns that a belongs-to refers to.
    pub owner_key: Option<Vec<String>>,
    /// The parent's columns that are referred to.
    pub local_key: Option<Vec<String>>,
    /// The pivot table.
    pub pivot: Option<String>,
    /// The pivot's columns that refer to the parent.
    pub foreign_pivot_key: Option<Vec<String>>,
    /// The pivot's columns that refer to the target.
    pub related_pivot_key: Option<Vec<String>>,
    /// The parent's columns that the pivot refers to.
    pub parent_key: Option<Vec<String>>,
    /// The target's columns that the pivot refers to.
    pub related_key: Option<Vec<String>>,
    /// The intermediate model.
    pub through: Option<String>,
    /// The intermediate model's columns that refer to the parent.
    pub first_key: Option<Vec<String>>,
    /// The target's columns that refer to the intermediate model.
    pub second_key: Option<Vec<String>>,
    /// The intermediate model's columns that the target refers to.
    pub second_local_key: Option<Vec<String>>,
    /// The `x` of the columns `x_type` and `x_id`.
    pub morph_name: Option<String>,
    /// The type column, if it is not `x_type`.
    pub morph_type: Option<String>,
}

/// A relation from a parent model to a target model. Cheap to clone.
#[derive(Clone)]
pub struct Relation(Arc<RelationDef>);

struct RelationDef {
    kind: RelationKind,
    parent: Model,
    target: Model,
    parent_columns: Vec<Column>,
    target_columns: Vec<Column>,
    via: Option<Via>,
    /// The type column, on the pivot if there is one, and the model that it must name.
    morph: Option<(Column, Model)>,
    /// What an entity's relation asks of the target besides the keys.
    condition: Option<Filter>,
}

/// The pivot or intermediate table of a relation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Via {
    /// The table.
    pub model: Model,
    /// Its columns that equal the relation's parent columns.
    pub parent_columns: Vec<Column>,
    /// Its columns that equal the relation's target columns.
    pub target_columns: Vec<Column>,
}

/// What is known before the keys are.
struct Wanted<'w> {
    catalog: &'w Catalog,
    kind: RelationKind,
    name: &'w str,
    parent: &'w Model,
    target: &'w Model,
    hints: &'w RelationHints,
}

impl Wanted<'_> {
    fn joined_on(&self, parent_columns: Vec<Column>, target_columns: Vec<Column>) -> RelationDef {
        let (kind, parent, target) = (self.kind, self.parent.clone(), self.target.clone());
        RelationDef { kind, parent, target, parent_columns, target_columns, via: None, morph: None, condition: None }
    }
}

impl Relation {
    /// Finds the keys of the relation `name` in, by precedence: the hints, the entity's relations, Laravel's naming,
    /// and the only thing in the catalog that fits.
    #[doc(hidden)]
    pub fn infer(
        catalog: &Catalog,
        kind: RelationKind,
        name: &str,
        (parent, target): (&Model, &Model),
        hints: &RelationHints,
    ) -> Result<Self, CatalogError> {
        let wanted = Wanted { catalog, kind, name, parent, target, hints };
        let relation = match kind {
            RelationKind::BelongsTo => direct::belongs_to(&wanted),
            RelationKind::HasOne | RelationKind::HasMany => direct::has(&wanted),
            RelationKind::MorphOne | RelationKind::MorphMany => morph::has(&wanted),
            RelationKind::BelongsToMany => pivot::belongs_to_many(&wanted),
            RelationKind::MorphToMany => morph::to_many(&wanted),
            RelationKind::HasOneThrough | RelationKind::HasManyThrough => through::has(&wanted),
        };
        Ok(Self(Arc::new(relation?)))
    }

    /// The kind.
    pub fn kind(&self) -> RelationKind {
        self.0.kind
    }

    /// The model that has the relation.
    pub fn parent(&self) -> &Model {
        &self.0.parent
    }

    /// The model that it leads to.
    pub fn target(&self) -> &Model {
        &self.0.target
    }

    /// The parent's side of the join, which a parent row must have selected.
    pub fn parent_columns(&self) -> &[Column] {
        &self.0.parent_columns
    }

    /// The target's side of the join.
    pub fn target_columns(&self) -> &[Column] {
        &self.0.target_columns
    }

    /// The table between the two.
    pub fn via(&self) -> Option<&Via> {
        self.0.via.as_ref()
    }

    /// The type column of a polymorphic relation, on the pivot if there is one, and what a new link holds in it.
    pub fn morph_type(&self) -> Option<(&Column, Value)> {
        self.0.morph.as_ref().map(|(column, model)| (column, model.morph_name().into()))
    }

    /// Holds for the rows, of the pivot if there is one, whose type column names this relation's side.
    pub fn morph_filter(&self) -> Filter {
        self.morph_filter_on(|column| column.into())
    }

    fn morph_filter_on(&self, operand: impl FnOnce(&'_ Column) -> Operand) -> Filter {
        let Some((column, model)) = &self.0.morph else { return Filter::always() };
        match &model.0.morph_alias {
            Some(alias) => Filter::is_in(operand(column), &[alias.as_str().into(), model.class_name().into()]),
            None => Filter::eq(operand(column), model.class_name()),
        }
    }

    /// The columns, of the target or else of the table between, that equal the parent columns.
    pub(crate) fn link(&self) -> Vec<Operand> {
        match self.via() {
            Some(via) => via.parent_columns.iter().map(Operand::on_pivot).collect(),
            None => self.target_columns().iter().map(Operand::from).collect(),
        }
    }

    /// What a related row must meet besides the keys.
    pub(crate) fn constraint(&self) -> Filter {
        let morph = self.morph_filter_on(|it| if self.via().is_some() { Operand::on_pivot(it) } else { it.into() });
        Filter::all(self.0.condition.iter().cloned().chain([morph]))
    }
}

impl PartialEq for Relation {
    fn eq(&self, other: &Self) -> bool {
        let (one, other) = (&self.0, &other.0);
        (one.kind, &one.parent_columns, &one.target_columns, &one.via, &one.morph)
            == (other.kind, &other.parent_columns, &other.target_columns, &other.via, &other.morph)
    }
}

impl fmt::Debug for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?} {:?}", self.parent(), self.kind(), self.target())
    }
}
