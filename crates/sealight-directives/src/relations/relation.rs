//! Every relation that leads to one model. The directives differ only in how they find the keys.

use sealight_core::{Binder, Directive, FieldBinder, Rewriter};
use sealight_db::{Model, NamedRelation, Relation, RelationHints, RelationKind};
use sealight_sdl::{Fault, FieldDef, TypeKind};

use super::{is_view, pivot, relation_name};
use crate::{
    pagination::{self, Paging, STYLES, page_arguments},
    reading::{Rows, all::EveryRow, expect_list, first::FirstRow},
};

const OWNER_KEYS: &str = r#"
  "The parent's columns that hold the related row's key." foreignKey: [String!]
  "The related row's columns that they refer to." ownerKey: [String!]"#;
const CHILD_KEYS: &str = r#"
  "The related rows' columns that hold the parent's key." foreignKey: [String!]
  "The parent's columns that they refer to." localKey: [String!]"#;
const PIVOT_KEYS: &str = r#"
  "The pivot table." pivot: String
  "The pivot's columns that refer to the parent." foreignPivotKey: [String!]
  "The pivot's columns that refer to the related row." relatedPivotKey: [String!]
  "The parent's columns that the pivot refers to." parentKey: [String!]
  "The related row's columns that the pivot refers to." relatedKey: [String!]"#;
const THROUGH_KEYS: &str = r#"
  "The model between the parent and the related rows." through: String
  "Its columns that refer to the parent." firstKey: [String!]
  "The related rows' columns that refer to it." secondKey: [String!]
  "The parent's columns that `firstKey` refers to." localKey: [String!]
  "Its columns that `secondKey` refers to." secondLocalKey: [String!]"#;
pub(super) const MORPH_KEYS: &str = r#"
  "The `x` of the columns `x_type` and `x_id`." morphName: String
  "The column that names the model, if it is not `x_type`." morphType: String"#;
const PAGES: &str = concat!(
    r#""Turns the list into pages of this style." type: PaginateType"#,
    page_arguments!(),
    r#""The type of a connection's edges, which can show columns of the pivot." edgeType: String"#
);

pub(crate) struct Related {
    kind: RelationKind,
    definition: String,
}

impl Related {
    pub(crate) fn new(kind: RelationKind) -> Self {
        use RelationKind::*;
        let (name, shows, keys): (_, _, &[_]) = match kind {
            BelongsTo => ("belongsTo", "the row whose key the parent holds", &[OWNER_KEYS]),
            HasOne => ("hasOne", "the first row that holds the parent's key", &[CHILD_KEYS]),
            HasMany => ("hasMany", "the rows that hold the parent's key", &[CHILD_KEYS]),
            BelongsToMany => ("belongsToMany", "the rows that a pivot table links to the parent", &[PIVOT_KEYS]),
            HasOneThrough => ("hasOneThrough", "the first child of the parent's children", &[THROUGH_KEYS]),
            HasManyThrough => ("hasManyThrough", "the children of the parent's children", &[THROUGH_KEYS]),
            MorphOne => ("morphOne", "the first row that holds the parent's type and key", &[MORPH_KEYS, CHILD_KEYS]),
            MorphMany => ("morphMany", "the rows that hold the parent's type and key", &[MORPH_KEYS, CHILD_KEYS]),
            _ => ("morphToMany", "the rows that a polymorphic pivot links to the parent", &[MORPH_KEYS, PIVOT_KEYS]),
        };
        let (pages, styles) = if kind.is_to_many() { (PAGES, STYLES) } else { ("", "") };
        let definition = format!(
            r#""Gives {shows}."
            directive @{name}(
              "The relation's name on the model, if it is not the field's." relation: String
              "Scopes of the related model that always apply." scopes: [String!]
              {pages} {}
            ) on FIELD_DEFINITION {styles}"#,
            keys.concat()
        );
        Self { kind, definition }
    }

    /// The relation that the directive's keys or kind describe.
    fn infer(&self, binder: &Binder<'_>, model: &Model, field: &FieldDef) -> Result<Relation, Fault> {
        let target = binder.model_of(pagination::item_type(binder, field)?)?;
        Ok(Relation::infer(
            binder.catalog(),
            self.kind,
            &relation_name(binder, field)?,
            (model, target),
            &binder.args()?,
        )?)
    }

    /// In Lighthouse the model decides what a relation is, whichever directive shows it. So a relation that the model
    /// has under this name wins, unless the directive spells out its own keys.
    fn find(&self, field: &FieldBinder<'_>, model: &Model, name: &str) -> Result<Relation, Fault> {
        let inferred = self.infer(field, model, field.definition());
        if field.args::<RelationHints>()? != RelationHints::default() {
            return inferred;
        }
        let target = field.find_model_of(pagination::item_type(field, field.definition())?);
        let fits = |known: &Relation| target.is_none_or(|target| target == known.target());
        match (field.catalog().find_relation(model, name), inferred) {
            (Some(NamedRelation::Plain(known)), _) if fits(&known) => Ok(known),
            (_, Err(fault)) => {
                let known = field.catalog().plain_relation(model, name).ok().filter(fits);
                known.filter(|known| known.kind().is_to_many() == self.kind.is_to_many()).ok_or(fault)
            }
            (_, inferred) => inferred,
        }
    }
}

impl Directive for Related {
    fn definition(&self) -> &str {
        &self.definition
    }

    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        pagination::rewrite(site)
    }

    fn declare(&self, binder: &Binder<'_>, model: &Model, field: &FieldDef) {
        if let (Ok(relation), Ok(name)) = (self.infer(binder, model, field), relation_name(binder, field)) {
            let has_keys = binder.args::<RelationHints>().is_ok_and(|hints| hints != RelationHints::default());
            if !is_view(field, &name, self.kind) {
                binder.catalog().declare_relation(model, &name, NamedRelation::Plain(relation), has_keys);
            }
        }
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let (model, name) = (field.parent_model()?, relation_name(field, field.definition())?);
        let relation = self.find(field, model, &name).map_err(|fault| {
            fault.help(format!("the keys of `{}.{name}` can be given as arguments of the directive", model.name()))
        })?;
        let paging = Paging::of(field.directive(), field.settings())?;
        match &paging {
            None => expect_list(field, self.kind.is_to_many())?,
            Some(paging) => crate::extension::complexity::set_cost(field, "complexityResolver", paging.default_count)?,
        }
        resolve(field, &name, relation, paging)
    }

    /// Eloquent shows a relation through a field without any directive, too.
    fn resolve_by_convention(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        // One of these directives can speak for all.
        let Some(model) = field.parent().model().filter(|_| self.kind == RelationKind::HasMany) else { return Ok(()) };
        let (ty, name) = (&field.definition().ty, field.attribute().to_string());
        if field.document().kind_of(ty.name()) != Some(TypeKind::Object) || field.column().is_some() {
            return Ok(());
        }
        if name == "pivot" {
            return pivot::resolve(field, model);
        }
        match field.catalog().plain_relation(model, &name) {
            Ok(relation) if relation.kind().is_to_many() == ty.is_list() => resolve(field, &name, relation, None),
            _ => Ok(()),
        }
    }
}

fn resolve(field: &mut FieldBinder<'_>, name: &str, relation: Relation, paging: Option<Paging>) -> Result<(), Fault> {
    let parent = relation.parent();
    if !is_view(field.definition(), name, relation.kind()) {
        field.catalog().declare_relation(parent, name, NamedRelation::Plain(relation.clone()), false);
        if field.is_open() {
            field.catalog().expose_relation(parent, name);
        }
    }
    let rows = Rows::of_relation(field, relation)?;
    match paging {
        Some(paging) => paging.resolve(field, rows),
        None if field.definition().ty.is_list() => field.resolve(rows.source(), EveryRow(rows)),
        None => field.resolve(rows.source(), FirstRow::new(rows)),
    }
}
