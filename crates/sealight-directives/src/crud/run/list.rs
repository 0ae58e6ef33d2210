//! Lists and connections, at the root and under a relation. A cursor is the id of a row.

use futures_util::future::try_join;
use sealight_core::{Call, Data, Error, FieldBinder, Resolver, Result, Source};
use sealight_db::{Aggregate, Filter, Key, Model, Query, Row, Value};
use sealight_sdl::Fault;
use serde_json::Value as Json;

use crate::{
    pagination::{RELAY_INFO, size},
    reading::Rows,
};

/// Directives that are known to leave the order alone.
const UNORDERED: [&str; 4] = ["crudField", "guard", "readOnly", "rename"];
const ARGUMENTS: [&str; 7] = ["where", "orderBy", "skip", "after", "before", "first", "last"];

pub(super) struct List {
    rows: Rows,
    is_connection: bool,
    /// Whether the schema may add to the query, so that the order may have terms that the client did not ask for.
    is_refined: bool,
}

/// What a client asks for.
#[derive(Clone, Copy)]
struct Slice {
    skip: u64,
    count: Option<u64>,
    is_backwards: bool,
    has_after: bool,
    has_before: bool,
}

impl List {
    pub(super) fn resolve(field: &mut FieldBinder<'_>, rows: Rows, is_connection: bool) -> Result<(), Fault> {
        let most = field.settings().pagination.max_count.map(u64::from);
        crate::extension::complexity::set_cost(field, "complexityResolver", most)?;
        let definition = field.definition();
        let is_refined = definition.directives.iter().any(|it| !UNORDERED.contains(&it.name.as_str()))
            || definition.arguments.iter().any(|it| !ARGUMENTS.contains(&it.name.as_str()));
        let source = match is_connection {
            true => Source::record([
                // Where the schema has paginated connections too, `PageInfo` is theirs.
                ("pageInfo", Source::record(RELAY_INFO.map(|name| (name, Source::values())))),
                ("edges", Source::record([("cursor", Source::values()), ("node", rows.source())])),
                ("aggregate", Source::record([("count", Source::values())])),
            ]),
            false => rows.source(),
        };
        field.resolve(source, Self { rows, is_connection, is_refined })
    }

    /// The place in the order of the row that a cursor names. That row need not match `where`.
    async fn place(&self, call: &Call, name: &str) -> Result<Option<Vec<Value>>> {
        let Some(cursor) = call.arguments().given(name).and_then(|it| it.as_str()) else { return Ok(None) };
        let model = &self.rows.model;
        let unknown = || Error::bad_input(format!("\"{name}\" is not the id of any {}.", model.name()));
        let key = key_of_cursor(model, cursor).ok_or_else(unknown)?;
        if !self.is_refined && call.arguments().given("orderBy").is_none_or(|terms| terms.items().is_empty()) {
            return Ok(Some(key.to_vec()));
        }
        let mut unfiltered = call.clone();
        unfiltered.arguments_mut().remove("where");
        let mut query = Query::new(model);
        self.rows.narrow(&unfiltered, &mut query).await?;
        query.select(model.key().iter().collect()).filter(Filter::keys(model.key(), [key])).keyset(None, None, false);
        // Only the relation's own statement has the columns of a pivot.
        let row = match self.rows.relation.as_ref().is_some_and(|it| self.is_refined && it.via().is_some()) {
            true => {
                self.rows.fetch(call, &query).await?.for_parents(|mut rows| rows.pop()).into_iter().flatten().next()
            }
            false => call.db().first(query).await?,
        };
        Ok(Some(row.ok_or_else(unknown)?.sort_values().to_vec()))
    }
}

impl Resolver for List {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let most = call.settings().pagination.max_count.map(u64::from);
        let (first, last, skip) = (size(call, "first", most)?, size(call, "last", most)?, size(call, "skip", None)?);
        if first.is_some() && last.is_some() {
            return Err(Error::bad_input("Give \"first\" or \"last\", not both."));
        }
        let whole = self.rows.query(call).await?;
        let (after, before) = (self.place(call, "after").await?, self.place(call, "before").await?);
        let (has_after, has_before, is_backwards) = (after.is_some(), before.is_some(), last.is_some());
        let slice =
            Slice { skip: skip.unwrap_or(0), count: first.or(last).or(most), is_backwards, has_after, has_before };

        // A plain list cannot say that it was cut, so it fails instead.
        let bound = most.filter(|_| first.or(last).is_none());
        let mut query = whole.clone();
        if has_after || has_before || is_backwards {
            query.keyset(after, before, is_backwards);
        }
        if slice.skip > 0 || slice.count.is_some() {
            // One row beyond the slice tells whether there are more.
            query.slice(
                slice.skip,
                slice.count.unwrap_or(u32::MAX.into()) + u64::from(self.is_connection || bound.is_some()),
            );
        }
        if !self.is_connection {
            return Ok(self.rows.fetch(call, &query).await?.for_parents(|rows| match bound {
                Some(most) if rows.len() as u64 > most => {
                    Data::Error(Error::over_limit(format!("More than {most} rows match. Give \"first\" or \"last\".")))
                }
                _ => slice.in_order(rows).into(),
            }));
        }
        query.also_select(&self.rows.model.key().iter().collect());
        if !call.selects(&["edges"]) && !call.selects(&["pageInfo"]) {
            query.limit(0);
        }
        let found = self.rows.fetch(call, &query);
        if !call.selects(&["aggregate"]) && !["total", "lastPage"].iter().any(|it| call.selects(&["pageInfo", it])) {
            return Ok(found.await?.for_parents(|rows| slice.connection(rows, None)));
        }
        let (found, totals) = try_join(found, self.rows.aggregate(call, &whole, &Aggregate::Count)).await?;
        Ok(found.zip(totals).for_parents(|(rows, total)| slice.connection(rows, total.as_i64().map(i64::unsigned_abs))))
    }
}

impl Slice {
    fn in_order(self, mut rows: Vec<Row>) -> Vec<Row> {
        rows.truncate(self.count.and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX));
        if self.is_backwards {
            rows.reverse();
        }
        rows
    }

    /// The parts stand as in [`List::resolve`].
    fn connection(self, rows: Vec<Row>, total: Option<u64>) -> Data {
        let (goes_on, has_skipped) = (self.count.is_some_and(|count| rows.len() as u64 > count), self.skip > 0);
        let (next, previous) = if self.is_backwards { (has_skipped, goes_on) } else { (goes_on, has_skipped) };
        let (rows, size) = (self.in_order(rows), self.count.filter(|count| *count > 0));
        let info: [Value; 8] = [
            rows.len().into(),
            size.map_or(1, |size| self.skip / size + 1).into(),
            rows.first().map(cursor).into(),
            (next || self.has_before).into(),
            rows.last().map(cursor).into(),
            total.map(|total| size.map_or(1, |size| total.div_ceil(size).max(1))).into(),
            (previous || self.has_after).into(),
            total.into(),
        ];
        let edges = rows.into_iter().map(|row| Data::Record([cursor(&row).into(), row.into()].into())).collect();
        let aggregate = Data::Record([Value::from(total).into()].into());
        Data::Record([Data::Record(info.map(Data::Value).into()), edges, aggregate].into())
    }
}

/// The key as text; one of several columns as a JSON array of texts.
fn cursor(row: &Row) -> Value {
    match row.key().as_deref() {
        Some([only]) => only.to_string().into(),
        Some(parts) => parts.iter().map(Value::to_string).collect::<Json>().to_string().into(),
        None => Value::Null,
    }
}

fn key_of_cursor(model: &Model, cursor: &str) -> Option<Key> {
    let parts: Vec<Value> = match model.key() {
        [_] => vec![cursor.into()],
        _ => serde_json::from_str::<Vec<Json>>(cursor).ok()?.into_iter().map(Value::from).collect(),
    };
    Key::new(model.key(), &parts).filter(|_| parts.len() == model.key().len())
}
