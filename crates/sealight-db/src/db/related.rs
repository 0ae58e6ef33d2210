//! Reading a relation for all its parents at once.

use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};

use super::Db;
use crate::{Aggregate, Column, DbError, Key, Query, Relation, Row, Value, sql::Parents};

/// One result for each parent. Parents with the same key share theirs.
#[derive(Debug)]
pub struct Related<T> {
    groups: Vec<T>,
    of_parent: Vec<usize>,
}

impl<T> Related<T> {
    /// The same result for each of `parents`.
    pub fn shared(result: T, parents: usize) -> Self {
        Self { groups: vec![result], of_parent: vec![0; parents] }
    }

    /// Converts each distinct result once, and lists them in the order of the parents.
    pub fn for_parents<U: Clone>(self, convert: impl FnMut(T) -> U) -> Vec<U> {
        let converted: Vec<U> = self.groups.into_iter().map(convert).collect();
        self.of_parent.into_iter().map(|group| converted[group].clone()).collect()
    }

    /// Pairs the results with those of another read for the same relation and parents.
    pub fn zip<U>(self, other: Related<U>) -> Related<(T, U)> {
        Related { groups: self.groups.into_iter().zip(other.groups).collect(), of_parent: self.of_parent }
    }
}

/// The parents' distinct keys. Group 0 is for the parents that have none.
struct Groups {
    keys: Vec<Key>,
    by_key: HashMap<Key, usize>,
    of_parent: Vec<usize>,
}

impl Groups {
    fn new(keys: impl Iterator<Item = Option<Key>>) -> Self {
        let count = keys.size_hint().0;
        let by_key = HashMap::with_capacity(count);
        let mut groups = Self { keys: Vec::with_capacity(count), by_key, of_parent: Vec::with_capacity(count) };
        for key in keys {
            groups.of_parent.push(key.map_or(0, |key| {
                *groups.by_key.entry(key).or_insert_with_key(|key| {
                    groups.keys.push(key.clone());
                    groups.keys.len()
                })
            }));
        }
        groups
    }

    fn of(relation: &Relation, parents: &[&Row]) -> Self {
        let key =
            |parent: &&Row| Key::new(link(relation), relation.parent_columns().iter().filter_map(|it| parent.get(it)));
        Self::new(parents.iter().map(key))
    }

    fn filled_with<T: Clone>(&mut self, empty: T) -> Related<T> {
        Related { groups: vec![empty; self.keys.len() + 1], of_parent: std::mem::take(&mut self.of_parent) }
    }

    fn find(&self, key: Option<Key>) -> Option<usize> {
        self.by_key.get(&key?).copied()
    }
}

fn link(relation: &Relation) -> &[Column] {
    relation.via().map_or(relation.target_columns(), |via| &via.parent_columns)
}

impl Db {
    /// The related rows that `query` finds for each parent. The query's limit counts for each parent.
    pub async fn related(
        &self,
        relation: &Relation,
        parents: &[&Row],
        query: &Query,
    ) -> Result<Related<Vec<Row>>, DbError> {
        let mut groups = Groups::of(relation, parents);
        let mut related = groups.filled_with(Vec::new());
        let (operands, mut count) = (relation.link(), 0);
        for keys in groups.keys.chunks(self.dialect().keys_per_statement(&operands)) {
            let rows = self.rows_for(query, Some(Parents { relation, link: &operands, keys })).await?;
            count += rows.len();
            self.check_size(count)?;
            for row in rows {
                if let Some(group) = groups.find(row.pivot().as_ref().unwrap_or(&row).key_of(link(relation))) {
                    related.groups[group].push(row);
                }
            }
        }
        Ok(related)
    }

    /// An aggregate over the related rows that `query` finds for each parent.
    pub async fn related_aggregate(
        &self,
        relation: &Relation,
        parents: &[&Row],
        query: &Query,
        aggregate: &Aggregate,
    ) -> Result<Related<Value>, DbError> {
        let mut groups = Groups::of(relation, parents);
        let mut related = groups.filled_with(if aggregate.is_count() { Value::Int(0) } else { Value::Null });
        let (operands, ty) = (relation.link(), aggregate.ty());
        let types: Arc<[_]> = [&ty].into_iter().chain(link(relation).iter().map(Column::ty)).cloned().collect();
        for keys in groups.keys.chunks(self.dialect().keys_per_statement(&operands)) {
            let mut sql = self.sql();
            sql.select_aggregate(query, aggregate, Some(Parents { relation, link: &operands, keys }));
            for row in self.cells(sql, types.clone()).await?.chunks(types.len()) {
                if let Some(group) = groups.find(Key::new(link(relation), &row[1..])) {
                    related.groups[group] = row[0].clone();
                }
            }
        }
        Ok(related)
    }

    /// For each of `keys`, the first row of `query` that has it in `columns`.
    pub async fn find_each(
        &self,
        query: &Query,
        columns: &[Column],
        keys: Vec<Option<Key>>,
    ) -> Result<Vec<Option<Row>>, DbError> {
        let mut groups = Groups::new(keys.into_iter());
        let mut found = groups.filled_with(None);
        for row in self.rows_with_keys(query, columns, &groups.keys).await? {
            // A case-insensitive column can match a key that differs. With one key there is no doubt which.
            if let Some(group) = groups.find(row.key_of(columns)).or((groups.keys.len() == 1).then_some(1)) {
                found.groups[group].get_or_insert(row);
            }
        }
        Ok(found.for_parents(|row| row))
    }
}
