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
    /// The model that is pointed at.
    pub fn target(&self) -> &Model {
        &self.target
    }

    /// The target's columns that are pointed at.
    pub fn target_columns(&self) -> &[Column] {
        &self.target_columns
    }

    /// The key of the target that `row` points at, if any.
    pub fn key_in(&self, row: &Row) -> Option<Key> {
        let names_target = |column| {
            let name = row.get(column).map(ToString::to_string).unwrap_or_default();
            name == self.target.morph_name() || name == self.target.class_name()
        };
        let key = Key::new(&self.target_columns, self.columns.iter().filter_map(|column| row.get(column)));
        key.filter(|_| self.type_column.as_ref().is_none_or(names_target))
    }

    fn new(columns: &[Column], target: &Model, target_columns: &[Column], type_column: Option<&Column>) -> Self {
        let (columns, target_columns) = (columns.to_vec(), target_columns.to_vec());
        Self { columns, target: target.clone(), target_columns, type_column: type_column.cloned() }
    }
}

impl Catalog {
    /// The references from `model`, by its foreign keys and by the relations of the schema, once that is built.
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
        Some(_) => Vec::new(),
    }
}
