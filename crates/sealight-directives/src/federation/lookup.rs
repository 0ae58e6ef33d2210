//! Finds the rows of a model by one declared key, for many representations at once.

use std::collections::{HashMap, HashSet};

use futures_util::future::BoxFuture;
use sealight_core::{Arguments, Binder, Call, Error, Input, Result};
use sealight_db::{Column, Key, Model, Query, Relation, Row, Value};
use sealight_sdl::{Fault, FieldDef};

use super::{attribute, field_set::Selected, has, stub};

pub(super) struct Lookup {
    model: Model,
    /// In the order in which `parts` give their values.
    columns: Vec<Column>,
    parts: Vec<(String, Part)>,
}

/// What one field of the key stands for.
enum Part {
    Column,
    /// These fields of an entity that has no table, each held by a column.
    Reference(Vec<String>),
    /// A related row, which has to be found first.
    Related(Relation, Lookup),
}

impl Lookup {
    pub(super) fn new(binder: &Binder<'_>, type_name: &str, model: &Model, key: &[Selected]) -> Result<Self, Fault> {
        let mut lookup = Self { model: model.clone(), columns: Vec::new(), parts: Vec::new() };
        for Selected { field, children } in key {
            let unfit =
                |what: &str| Fault::new(format!("rows cannot be looked up by `{}`, which is {what}", field.name));
            let part = if field.ty.is_list() {
                return Err(unfit("a list"));
            } else if children.is_empty() {
                lookup.columns.push(column(binder, type_name, model, field)?.clone());
                Part::Column
            } else if let Some(columns) = stub::reference_columns(binder, model, field, children) {
                lookup.columns.extend(columns);
                Part::Reference(children.iter().map(|it| it.field.name.to_string()).collect())
            } else {
                let name = field.directives.iter().find_map(|it| it.text("relation")).unwrap_or(attribute(field));
                let relation = binder.catalog().plain_relation(model, name)?;
                if relation.via().is_some() || relation.morph_type().is_some() {
                    return Err(unfit("not a direct relation"));
                }
                lookup.columns.extend_from_slice(relation.parent_columns());
                let related = Self::new(binder, field.ty.name(), relation.target(), children)?;
                Part::Related(relation, related)
            };
            lookup.parts.push((field.name.to_string(), part));
        }
        Ok(lookup)
    }

    pub(super) fn model(&self) -> &Model {
        &self.model
    }

    /// The row of `query` for each of `wanted`. The inner error is for a key that several rows have.
    pub(super) fn find<'f>(
        &'f self,
        call: &'f Call,
        query: Query,
        wanted: Vec<&'f Arguments>,
    ) -> BoxFuture<'f, Result<Vec<Result<Option<Row>>>>> {
        Box::pin(async move {
            let keys = self.keys(call, &wanted).await?;
            let mut seen = HashSet::new();
            let distinct: Vec<_> = keys.iter().flatten().flatten().filter(|key| seen.insert(*key)).cloned().collect();
            let mut found = HashMap::<_, Vec<_>>::new();
            for row in call.db().rows_with_keys(&query, &self.columns, &distinct).await? {
                found.entry(row.key_of(&self.columns)).or_default().push(row);
            }
            let row = |key: Result<Option<Key>>| match key?.and_then(|key| found.get(&Some(key))).map(Vec::as_slice) {
                Some([_, _, ..]) => Err(ambiguous()),
                rows => Ok(rows.and_then(<[_]>::first).cloned()),
            };
            Ok(keys.into_iter().map(row).collect())
        })
    }

    /// `None` for values that no row can have.
    async fn keys(&self, call: &Call, wanted: &[&Arguments]) -> Result<Vec<Result<Option<Key>>>> {
        let none = Arguments::default();
        let leaf = |fields: &Arguments, name: &str| fields.get(name).map(Input::to_value).unwrap_or_default();
        let mut values: Vec<Result<Vec<Value>>> = vec![Ok(Vec::new()); wanted.len()];
        for (name, part) in &self.parts {
            let inner = || wanted.iter().map(|fields| fields.get(name).and_then(Input::as_object).unwrap_or(&none));
            let added: Vec<Result<Vec<Value>>> = match part {
                Part::Column => wanted.iter().map(|fields| Ok(vec![leaf(fields, name)])).collect(),
                Part::Reference(names) => {
                    inner().map(|it| Ok(names.iter().map(|name| leaf(it, name)).collect())).collect()
                }
                Part::Related(relation, lookup) => {
                    let (mut query, columns) = (Query::new(relation.target()), relation.target_columns());
                    query.select(columns.iter().collect());
                    let inner: Vec<_> = inner().collect();
                    let rows = lookup.find(call, query, inner).await?;
                    // Without a row the values are too few to make a key.
                    let link =
                        |row: Option<Row>| row.and_then(|it| it.key_of(columns)).map_or(Vec::new(), |it| it.to_vec());
                    rows.into_iter().map(|row| row.map(link)).collect()
                }
            };
            values = values.into_iter().zip(added).map(|(known, added)| Ok([known?, added?].concat())).collect();
        }
        Ok(values.into_iter().map(|values| Ok(Key::new(&self.columns, &values?))).collect())
    }
}

pub(super) fn ambiguous() -> Error {
    Error::new("Several objects have the key of this representation.").with_code("BAD_RESULT")
}

fn column<'m>(binder: &Binder<'_>, type_name: &str, model: &'m Model, field: &FieldDef) -> Result<&'m Column, Fault> {
    let is_node = binder.document().types.get(type_name).is_some_and(|ty| has(&ty.directives, "node"));
    let is_node_id = is_node && field.name == binder.settings().global_id_field && !has(&field.directives, "rename");
    match model.key() {
        [key, ..] if is_node_id => Ok(key),
        _ => Ok(model.column(attribute(field))?),
    }
}
