//! The columns by which a row points at another, whether the database or only the schema knows of them.

use foldhash::HashMap;

use super::{Catalog, Column, Model, NamedRelation};
use crate::{Key, Relation, RelationKind, Row};

/// One way in which the rows of a model point at those of another.
#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    columns: Vec<Column>,
    target: Model,
    target_columns: Vec<Column>,
    /// The column that must name the target's model, in a polymorphic reference.
    type_column: Option<Column>,
}

impl Reference {
    /// The columns that point.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The model that is pointed at.
    pub fn target(&self) -> &Model {
        &self.target
    }

    /// The target's columns that are pointed at.
    pub fn target_columns(&self) -> &[Column] {
        &self.target_columns
    }

    /// Whether `row` points at a row of the target, as far as the database may think so.
    pub fn is_set_in(&self, row: &Row) -> bool {
        let value = |column| row.get(column).filter(|value| !value.is_null());
        self.columns.iter().all(|column| value(column).is_some())
            && self.type_column.as_ref().is_none_or(|it| value(it).is_some_and(|name| self.may_name(&name.to_string())))
    }

    /// The key that `row` holds, unless no row of the target can have it.
    pub fn key_in(&self, row: &Row) -> Option<Key> {
        Key::new(&self.target_columns, self.columns.iter().filter_map(|column| row.get(column)))
    }

    /// A collation can ignore case, accents and trailing spaces, so only a plain name is surely another model's.
    fn may_name(&self, name: &str) -> bool {
        !name.bytes().all(|byte| byte.is_ascii_graphic())
            || name.eq_ignore_ascii_case(&self.target.morph_name())
            || name.eq_ignore_ascii_case(&self.target.class_name())
    }

    fn new(columns: &[Column], target: &Model, target_columns: &[Column], type_column: Option<&Column>) -> Self {
        let (columns, target_columns) = (columns.to_vec(), target_columns.to_vec());
        Self { columns, target: target.clone(), target_columns, type_column: type_column.cloned() }
    }
}

impl Catalog {
    /// The references from `model`, by its foreign keys and by the relations of the schema, once that is built.
    #[doc(hidden)]
    pub fn references(&self, model: &Model) -> &[Reference] {
        self.references.get_or_init(|| self.find_references()).get(model).map_or(&[], Vec::as_slice)
    }

    fn find_references(&self) -> HashMap<Model, Vec<Reference>> {
        let mut found = Vec::new();
        for model in self.models() {
            found.extend(model.0.foreign_keys.iter().filter_map(|key| {
                let target = self.find_table(&key.table)?;
                let named = target.columns_named(&key.references).ok()?;
                let referred = if named.is_empty() { target.key() } else { &named };
                Some((model.clone(), Reference::new(&model.columns_named(&key.columns).ok()?, target, referred, None)))
            }));
        }
        for (model, relation) in self.all_relations() {
            match relation {
                NamedRelation::Plain(relation) => found.extend(of_relation(&relation)),
                NamedRelation::MorphTo(it) => found.extend(it.targets().map(|(target, key)| {
                    let (own, key) = (std::slice::from_ref(it.id_column()), std::slice::from_ref(key));
                    (model.clone(), Reference::new(own, target, key, Some(it.type_column())))
                })),
            }
        }
        let mut by_model = HashMap::<_, Vec<_>>::default();
        // A has-one can be declared from the wrong side, but a number that the database hands out points at nothing.
        found.retain(|(_, reference)| !reference.columns.iter().all(Column::is_auto_increment));
        for (model, reference) in found {
            let known = by_model.entry(model).or_default();
            if !known.contains(&reference) {
                known.push(reference);
            }
        }
        by_model
    }
}

fn of_relation(relation: &Relation) -> Vec<(Model, Reference)> {
    let (parent, target) = (relation.parent(), relation.target());
    let (parent_columns, target_columns) = (relation.parent_columns(), relation.target_columns());
    let type_column =
        |side: &Model| relation.morph_type().filter(|(_, name)| *name == side.morph_name().into()).map(|it| it.0);
    match relation.via() {
        None if relation.kind() == RelationKind::BelongsTo => {
            vec![(parent.clone(), Reference::new(parent_columns, target, target_columns, None))]
        }
        None => vec![(target.clone(), Reference::new(target_columns, parent, parent_columns, type_column(parent)))],
        Some(via) if relation.kind().has_pivot() => vec![
            (via.model.clone(), Reference::new(&via.parent_columns, parent, parent_columns, type_column(parent))),
            (via.model.clone(), Reference::new(&via.target_columns, target, target_columns, type_column(target))),
        ],
        // A path through another model may lead upwards, and then these are the keys that are pointed at.
        Some(via) if via.parent_columns == via.model.key() || target_columns == target.key() => Vec::new(),
        Some(via) => vec![
            (via.model.clone(), Reference::new(&via.parent_columns, parent, parent_columns, None)),
            (target.clone(), Reference::new(target_columns, &via.model, &via.target_columns, None)),
        ],
    }
}
