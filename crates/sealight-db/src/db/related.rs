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
    /// Most keys are one integer, which is much faster to match by itself.
    by_number: HashMap<i64, usize>,
    by_key: HashMap<Key, usize>,
    of_parent: Vec<usize>,
}

impl Groups {
    fn with_capacity(parents: usize) -> Self {
        let (by_number, by_key) = (HashMap::with_capacity(parents), HashMap::new());
        Self { keys: Vec::with_capacity(parents), by_number, by_key, of_parent: Vec::with_capacity(parents) }
    }

    fn add(&mut self, key: Option<Key>) {
        let Some(key) = key else { return self.of_parent.push(0) };
        let next = self.keys.len() + 1;
        let group = match *key {
            [Value::Int(number)] => *self.by_number.entry(number).or_insert(next),
            _ => *self.by_key.entry(key.clone()).or_insert(next),
        };
        if group == next {
            self.keys.push(key);
        }
        self.of_parent.push(group);
    }

    fn of(relation: &Relation, parents: &[&Row]) -> Self {
        let (mut groups, own, link) = (Self::with_capacity(parents.len()), relation.parent_columns(), link(relation));
        for parent in parents {
            match groups.of_number(parent, own) {
                Some(known) => groups.of_parent.push(known),
                None => groups.add(Key::new(link, own.iter().filter_map(|it| parent.get(it)))),
            }
        }
        groups
    }

    fn of_number(&self, row: &Row, columns: &[Column]) -> Option<usize> {
        let [column] = columns else { return None };
        let Value::Int(number) = row.get(column)? else { return None };
        self.by_number.get(number).copied()
    }

    fn of_row(&self, row: &Row, columns: &[Column]) -> Option<usize> {
        self.of_number(row, columns).or_else(|| self.find(row.key_of(columns)))
    }

    fn filled_with<T: Clone>(&mut self, empty: T) -> Related<T> {
        Related { groups: vec![empty; self.keys.len() + 1], of_parent: std::mem::take(&mut self.of_parent) }
    }

    fn find(&self, key: Option<Key>) -> Option<usize> {
        let key = key?;
        match *key {
            [Value::Int(number)] => self.by_number.get(&number).copied(),
            _ => self.by_key.get(&key).copied(),
        }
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
        self.gather(relation, parents, query, Vec::push).await
    }

    /// Like [`related`](Self::related), for just the first row of each parent.
    pub async fn first_related(
        &self,
        relation: &Relation,
        parents: &[&Row],
        query: &Query,
    ) -> Result<Related<Option<Row>>, DbError> {
        self.gather(relation, parents, query, |first: &mut Option<Row>, row| _ = first.get_or_insert(row)).await
    }

    async fn gather<T: Clone + Default>(
        &self,
        relation: &Relation,
        parents: &[&Row],
        query: &Query,
        add: impl Fn(&mut T, Row),
    ) -> Result<Related<T>, DbError> {
        let mut groups = Groups::of(relation, parents);
        let mut related = groups.filled_with(T::default());
        let (operands, mut count) = (relation.link(), 0);
        for keys in groups.keys.chunks(self.dialect().keys_per_statement(&operands)) {
            let rows = self.rows_for(query, Some(Parents { relation, link: &operands, keys })).await?;
            count += rows.len();
            self.check_size(count)?;
            for row in rows {
                if let Some(group) = groups.of_row(row.pivot().as_ref().unwrap_or(&row), link(relation)) {
                    add(&mut related.groups[group], row);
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
        let mut groups = Groups::with_capacity(keys.len());
        keys.into_iter().for_each(|key| groups.add(key));
        let mut found = groups.filled_with(None);
        for row in self.rows_with_keys(query, columns, &groups.keys).await? {
            // A case-insensitive column can match a key that differs. With one key there is no doubt which.
            if let Some(group) = groups.of_row(&row, columns).or((groups.keys.len() == 1).then_some(1)) {
                found.groups[group].get_or_insert(row);
            }
        }
        Ok(found.for_parents(|row| row))
    }
}
