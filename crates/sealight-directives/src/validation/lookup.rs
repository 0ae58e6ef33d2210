//! The rules `unique` and `exists`, asked of the database for all values at once.

use std::collections::{HashMap, HashSet};

use sealight_core::{Binder, Call, Result};
use sealight_db::{Column, Comparison, Db, Filter, Key, Query, Row, Trashed, Value};
use sealight_rules::{Condition, IgnoreValue, Lookup, LookupKind, Question, Verdict};
use sealight_sdl::Fault;
use serde_json::Value as Json;

pub(super) struct BoundLookup {
    kind: LookupKind,
    /// The rows that count.
    query: Query,
    column: [Column; 1],
    /// The column by which each question can leave out one row.
    ignoring: Option<[Column; 1]>,
}

/// For each value that some row has, those rows' values in the ignoring column.
type Holders = HashMap<Key, Vec<Option<Key>>>;

impl BoundLookup {
    pub(super) fn bind(binder: &Binder<'_>, lookup: &Lookup, column_names: &[&str]) -> Result<Self, Fault> {
        let (catalog, table) = (binder.catalog(), &lookup.table);
        let without_connection = table.split_once('.').map_or(&**table, |(_, table)| table);
        let found = catalog.find_table(table).or_else(|| catalog.find_table(without_connection));
        let is_class = table.contains('\\') || table.starts_with(char::is_uppercase);
        let model = found
            .map_or_else(|| if is_class { catalog.model(without_connection) } else { catalog.table(table) }, Ok)?;
        let implied = column_names.iter().find(|name| model.find_column(name).is_some()).or(column_names.first());
        let column = model.column(lookup.column.as_deref().or(implied.copied()).unwrap_or_default())?.clone();

        let (mut query, mut ignoring) = (Query::new(model), None);
        // Laravel asks the table, not the model.
        query.trashed(Trashed::With).select([&column].into_iter().collect());
        for (name, condition) in &lookup.conditions {
            let (comparison, value) = match condition {
                Condition::Equals(text) => (Comparison::Eq, text.as_str().into()),
                Condition::NotEquals(text) => (Comparison::Ne, text.as_str().into()),
                Condition::Null => (Comparison::Eq, Value::Null),
                Condition::NotNull => (Comparison::Ne, Value::Null),
            };
            query.filter(Filter::compare(model.column(name)?, comparison, &value));
        }
        if let Some(ignore) = &lookup.ignore {
            let by = ignore.column.as_ref().map_or_else(|| Ok(&model.require_key()?[0]), |name| model.column(name))?;
            match &ignore.value {
                IgnoreValue::Literal(text) => _ = query.filter(Filter::compare(by, Comparison::Ne, text.as_str())),
                IgnoreValue::Sibling(_) => ignoring = Some([by.clone()]),
            }
            query.also_select(&[by].into_iter().collect());
        }
        Ok(Self { kind: lookup.kind, query, column: [column], ignoring })
    }

    pub(super) async fn judge(&self, call: &Call, questions: &[Question<'_>]) -> Result<Vec<Verdict>> {
        // A unique index spans all tenants, but what a request cannot see does not exist for it.
        let db = if self.kind == LookupKind::Unique { call.db().unrestricted() } else { call.db().clone() };
        let keys = |question: &Question<'_>| -> Vec<_> {
            let items = question.value.as_array().map_or(std::slice::from_ref(question.value), Vec::as_slice);
            items.iter().map(|item| key(&self.column, item)).collect()
        };
        let holders = self.holders(&db, questions.iter().flat_map(keys).flatten().collect()).await?;
        let verdict = |question: &Question<'_>| {
            let ignored = self.ignoring.as_ref().zip(question.ignored).and_then(|(by, value)| key(by, value));
            let is_held = |key: Option<Key>| {
                key.and_then(|key| holders.get(&key))
                    .is_some_and(|rows| rows.iter().any(|it| ignored.is_none() || *it != ignored))
            };
            let mut held = keys(question).into_iter().map(is_held);
            Verdict::from(if self.kind == LookupKind::Unique { !held.any(|it| it) } else { held.all(|it| it) })
        };
        Ok(questions.iter().map(verdict).collect())
    }

    /// A collation can take values that differ for the same, and only the database can say for which it does. So the
    /// keys that no row has exactly are asked about again, in halves if need be, until no row answers.
    async fn holders(&self, db: &Db, keys: HashSet<Key>) -> Result<Holders> {
        let (mut holders, mut groups) = (Holders::new(), vec![Vec::from_iter(keys)]);
        let holder = |row: &Row| row.key_of(self.ignoring.as_ref()?);
        while let Some(mut group) = groups.pop() {
            if let [key] = &group[..] {
                let mut query = self.query.clone();
                query.filter(Filter::keys(&self.column, [key.clone()])).limit(2);
                holders.insert(key.clone(), db.rows(&query).await?.iter().map(holder).collect());
                continue;
            }
            let mut found = Holders::new();
            for row in db.rows_with_keys(&self.query, &self.column, &group).await? {
                row.key_of(&self.column).into_iter().for_each(|key| found.entry(key).or_default().push(holder(&row)));
            }
            if found.is_empty() {
                continue;
            }
            let exact = group.iter().filter(|key| found.contains_key(key)).count();
            // The row that has a key exactly may be the ignored one, while another has it in a different spelling.
            if exact == 0 || (self.ignoring.is_some() && exact < found.len()) {
                groups.push(group.split_off(group.len() / 2));
            } else {
                group.retain(|key| found.remove(key).map(|rows| holders.insert(key.clone(), rows)).is_none());
            }
            groups.push(group);
        }
        Ok(holders)
    }
}

fn key(column: &[Column; 1], value: &Json) -> Option<Key> {
    Key::new(column, [&value.clone().into()])
}
