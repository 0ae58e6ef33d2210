//! Finds the rows that unique `where` inputs name. Their fields arrive under the names of their columns.

use std::collections::HashSet;

use sealight_core::{Call, Error, Input, Result};
use sealight_db::{Column, Filter, Key, Model, Query, Row, Value};

pub(super) struct Selector {
    columns: Vec<Column>,
    /// `None` if no row can have the values.
    key: Option<Key>,
}

impl Selector {
    pub(super) fn new(model: &Model, input: &Input) -> Result<Self> {
        let (mut columns, mut values) = (Vec::new(), Vec::new());
        for entry in input.as_object().into_iter().flatten() {
            columns.push(model.column(entry.name())?.clone());
            values.push(entry.value().to_value().unwrap_json());
        }
        let is_one_field = matches!(&columns[..], [only] if !model.key().contains(only) || model.is_unique(&columns));
        if !(is_one_field || columns == model.key()) || values.iter().any(Value::is_null) {
            let whole = if model.key().len() > 1 { "the whole key or " } else { "" };
            let message = format!("Give {whole}exactly one unique field of the {}, and not as null.", model.name());
            return Err(Error::bad_input(message));
        }
        Ok(Self { key: Key::new(&columns, &values), columns })
    }

    pub(super) async fn find(&self, call: &Call, among: &Query) -> Result<Option<Row>> {
        let Some(key) = &self.key else { return Ok(None) };
        let mut query = among.clone();
        let mut rows = call.db().rows(query.filter(Filter::keys(&self.columns, [key.clone()])).limit(2)).await?;
        // Only the schema's word makes a field with `@unique` so.
        if rows.len() > 1 {
            return Err(Error::bad_input(format!("More than one {} has this value.", among.model().name())));
        }
        Ok(rows.pop())
    }

    /// Like [`find`](Self::find), for a row that is created if it is missing. Of two transactions, only one does that.
    pub(super) async fn find_or_reserve(
        &self,
        call: &Call,
        among: &Query,
        is_one_of_many: bool,
    ) -> Result<Option<Row>> {
        match (self.find(call, among).await?, &self.key) {
            (None, Some(key)) if call.db().reserve(among.model(), key, is_one_of_many).await? => {
                self.find(call, among).await
            }
            (found, _) => Ok(found),
        }
    }
}

/// The rows that the items of `list` name, each once, in one statement for each kind of selector.
pub(super) async fn find_all(
    call: &Call,
    among: &Query,
    list: &Input,
    missing: impl Fn() -> Error,
) -> Result<Vec<Row>> {
    let model = among.model();
    let mut selectors = list.items().iter().map(|item| Selector::new(model, item)).collect::<Result<Vec<_>>>()?;
    let mut rows = Vec::new();
    while let Some(columns) = selectors.first().map(|first| first.columns.clone()) {
        let alike: Vec<_> = selectors.extract_if(.., |it| it.columns == columns).collect();
        let found = match model.is_unique(&columns) {
            true => call.db().find_each(among, &columns, alike.iter().map(|it| it.key.clone()).collect()).await?,
            false => vec![None; alike.len()],
        };
        for (selector, row) in alike.iter().zip(found) {
            // A collation can match a value in another spelling, and only the database can say to which row.
            let row = if row.is_some() { row } else { selector.find(call, among).await? };
            rows.push(row.ok_or_else(&missing)?);
        }
    }
    let mut seen = HashSet::new();
    rows.retain(|row| seen.insert(row.key()));
    Ok(rows)
}

/// All rows of `model`, locked as they are found.
pub(super) fn locking(model: &Model) -> Query {
    Query::new(model).for_update().clone()
}
