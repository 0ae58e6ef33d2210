//! Pages that are found by counting items from the start.

use std::sync::Arc;

use futures_util::future::{try_join, try_join_all};
use sealight_core::{Call, Data, FieldBinder, Resolver, Result, Source};
use sealight_db::{Aggregate, Relation, Value};
use sealight_sdl::Fault;

use super::{PageResolver, Paging, Style, Window, cursor, edges::Edges};
use crate::reading::Rows;

const NUMBERED_INFO: [&str; 8] =
    ["count", "currentPage", "firstItem", "hasMorePages", "lastItem", "lastPage", "perPage", "total"];
pub(crate) const RELAY_INFO: [&str; 8] =
    ["count", "currentPage", "startCursor", "hasNextPage", "endCursor", "lastPage", "hasPreviousPage", "total"];

struct Pages<Supply> {
    paging: Paging,
    edges: Option<Edges>,
    supply: Supply,
}

pub(super) fn resolve(paging: Paging, field: &mut FieldBinder<'_>, rows: Rows) -> Result<(), Fault> {
    let (edges, source) = layout(&paging, field, rows.source(), rows.relation.as_ref());
    field.resolve(source, Pages { paging, edges, supply: rows })
}

pub(super) fn resolve_by(paging: Paging, field: &mut FieldBinder<'_>, supply: Arc<PageResolver>) -> Result<(), Fault> {
    let (edges, source) = layout(&paging, field, (supply.source)(field.catalog())?, None);
    field.resolve(source, Pages { paging, edges, supply })
}

fn layout(paging: &Paging, field: &FieldBinder<'_>, item: Source, via: Option<&Relation>) -> (Option<Edges>, Source) {
    let info = |names: [&str; 8]| Source::record(names.map(|name| (name, Source::values())));
    if paging.style != Style::Connection {
        return (None, Source::record([("paginatorInfo", info(NUMBERED_INFO)), ("data", item)]));
    }
    let (edges, edge) = Edges::bind(field, item, via);
    // `@crud` gives the connection of its type an `aggregate`, and a paginated field can share that type.
    let aggregate = Source::record([("count", Source::values())]);
    (Some(edges), Source::record([("pageInfo", info(RELAY_INFO)), ("edges", edge), ("aggregate", aggregate)]))
}

impl Resolver for Pages<Rows> {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let (rows, (window, number)) = (&self.supply, self.window(call)?);
        let (info, items) = if self.edges.is_some() { ("pageInfo", "edges") } else { ("paginatorInfo", "data") };
        let asks = |names: &[&str]| names.iter().any(|name| call.selects(&[info, name]));
        let needs_total = asks(&["total", "lastPage"]) || call.selects(&["aggregate"]);
        let asks_for_more = asks(&["hasMorePages", "hasNextPage"]);
        let needs_items =
            call.selects(&[items]) || asks(&["count", "firstItem", "lastItem", "startCursor", "endCursor"]);
        // Without a total, one row beyond the page tells whether there are more.
        let probes = asks_for_more && !needs_total && window.count > 0;

        let whole = rows.query(call).await?;
        let mut query = whole.clone();
        query.slice(window.offset, if needs_items || probes { window.count + u64::from(probes) } else { 0 });
        self.edges.iter().for_each(|edges| edges.select(&mut query));
        let page = |rows: Vec<_>, total| self.page(window, number, rows.into_iter().map(Data::from).collect(), total);
        if !needs_total {
            return Ok(rows.fetch(call, &query).await?.for_parents(|rows| page(rows, None)));
        }
        let (found, totals) =
            try_join(rows.fetch(call, &query), rows.aggregate(call, &whole, &Aggregate::Count)).await?;
        Ok(found.zip(totals).for_parents(|(rows, total)| page(rows, total.as_i64().map(i64::unsigned_abs))))
    }
}

impl Resolver for Pages<Arc<PageResolver>> {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let (window, number) = self.window(call)?;
        let pages = try_join_all(call.each().map(|call| (self.supply.fetch)(call, window))).await?;
        Ok(pages.into_iter().map(|page| self.page(window, number, page.items, Some(page.total))).collect())
    }
}

impl<Supply> Pages<Supply> {
    /// The window, and its number as a page.
    fn window(&self, call: &Call) -> Result<(Window, u64)> {
        let count = self.paging.size(call, &self.paging.amount)?.unwrap_or_default();
        if self.edges.is_some() {
            let offset = call.arguments().get("after").and_then(|it| it.as_str()).map_or(0, cursor::position);
            return Ok((Window { offset, count }, offset.checked_div(count).unwrap_or(0) + 1));
        }
        let number = call.arg::<Option<i64>>("page")?.unwrap_or(1).max(1).unsigned_abs();
        Ok((Window { offset: (number - 1).saturating_mul(count), count }, number))
    }

    /// The parts stand as in [`layout`]. `items` may hold one more than the window.
    fn page(&self, Window { offset, count }: Window, number: u64, mut items: Vec<Data>, total: Option<u64>) -> Data {
        let has_more = count > 0 && total.map_or(items.len() as u64 > count, |total| offset + count < total);
        items.truncate(usize::try_from(count).unwrap_or(usize::MAX));
        let shown = items.len() as u64;
        let place = |position: u64| match &self.edges {
            _ if shown == 0 => Value::Null,
            Some(_) => cursor::of_position(position),
            None => position.into(),
        };
        let last_page = total.map(|total| if count == 0 { 0 } else { total.div_ceil(count).max(1) });
        let info = [
            shown.into(),
            number.into(),
            place(offset + 1),
            has_more.into(),
            place(offset + shown),
            last_page.into(),
            if self.edges.is_some() { (offset > 0).into() } else { count.into() },
            total.into(),
        ];
        let items = match &self.edges {
            Some(edges) => (offset + 1..).zip(items).map(|(at, it)| edges.edge(cursor::of_position(at), it)).collect(),
            None => items.into(),
        };
        let aggregate = self.edges.is_some().then(|| Data::Record([Data::Value(total.into())].into()));
        Data::Record([Data::Record(info.map(Data::Value).into()), items].into_iter().chain(aggregate).collect())
    }
}
