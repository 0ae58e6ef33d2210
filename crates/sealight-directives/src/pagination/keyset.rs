//! Slices that are found by the values of the order, so that neither depth nor new rows affect them.

use futures_util::future::try_join;
use sealight_core::{Call, Data, Error, FieldBinder, Resolver, Result, Source};
use sealight_db::{Aggregate, Row, Value};
use sealight_sdl::Fault;

use super::{Paging, cursor, edges::Edges};
use crate::reading::Rows;

const INFO: [&str; 6] = ["hasNextPage", "hasPreviousPage", "startCursor", "endCursor", "total", "count"];

struct Slices {
    paging: Paging,
    edges: Edges,
    rows: Rows,
}

/// What a client asks for.
#[derive(Clone, Copy)]
struct Wanted {
    count: u64,
    is_backwards: bool,
    /// Whether the end from which the slice is counted has a cursor, so that something lies beyond it.
    starts_inside: bool,
    /// The same for the other end.
    ends_inside: bool,
}

pub(super) fn resolve(paging: Paging, field: &mut FieldBinder<'_>, rows: Rows) -> Result<(), Fault> {
    rows.model.require_key()?;
    let (edges, edge) = Edges::bind(field, rows.source(), rows.relation.as_ref());
    let info = Source::record(INFO.map(|name| (name, Source::values())));
    field.resolve(Source::record([("pageInfo", info), ("edges", edge)]), Slices { paging, edges, rows })
}

impl Resolver for Slices {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let (after, before) = (place(call, "after")?, place(call, "before")?);
        let (count, is_backwards) = match (self.paging.size(call, "first")?, self.paging.size(call, "last")?) {
            (Some(first), None) => (first, false),
            (None, Some(last)) => (last, true),
            (None, None) if let Some(count) = self.paging.default_count => (count, before.is_some() && after.is_none()),
            _ => return Err(Error::bad_input("Give either \"first\" or \"last\".")),
        };
        let (start, end) = if is_backwards { (&before, &after) } else { (&after, &before) };
        let wanted = Wanted { count, is_backwards, starts_inside: start.is_some(), ends_inside: end.is_some() };

        let whole = self.rows.query(call).await?;
        let mut query = whole.clone();
        let needs_rows =
            call.selects(&["edges"]) || INFO.iter().any(|name| *name != "total" && call.selects(&["pageInfo", name]));
        self.edges.select(query.keyset(after, before, is_backwards).limit(if needs_rows { count + 1 } else { 0 }));
        let found = self.rows.fetch(call, &query);
        if !call.selects(&["pageInfo", "total"]) {
            return Ok(found.await?.for_parents(|rows| self.slice(wanted, rows, Value::Null)));
        }
        let (found, totals) = try_join(found, self.rows.aggregate(call, &whole, &Aggregate::Count)).await?;
        Ok(found.zip(totals).for_parents(|(rows, total)| self.slice(wanted, rows, total)))
    }
}

impl Slices {
    fn slice(&self, wanted: Wanted, mut rows: Vec<Row>, total: Value) -> Data {
        let goes_on = rows.len() as u64 > wanted.count || wanted.ends_inside;
        rows.truncate(usize::try_from(wanted.count).unwrap_or(usize::MAX));
        let (mut has_next, mut has_previous) = (goes_on, wanted.starts_inside);
        if wanted.is_backwards {
            rows.reverse();
            (has_next, has_previous) = (has_previous, has_next);
        }
        let cursor = |row: &Row| cursor::of_sort_values(row.sort_values());
        let (start, end) = (rows.first().map(cursor), rows.last().map(cursor));
        let info = [has_next.into(), has_previous.into(), start.into(), end.into(), total, rows.len().into()];
        let edges = rows.into_iter().map(|row| self.edges.edge(cursor(&row), row.into())).collect();
        Data::Record([Data::Record(info.map(Data::Value).into()), edges].into())
    }
}

fn place(call: &Call, name: &str) -> Result<Option<Vec<Value>>> {
    let cursor = call.arguments().get(name).and_then(|it| it.as_str()).filter(|cursor| !cursor.is_empty());
    let invalid = || Error::bad_input(format!("\"{name}\" is not a cursor of this list."));
    cursor.map(|cursor| cursor::sort_values(cursor).ok_or_else(invalid)).transpose()
}
