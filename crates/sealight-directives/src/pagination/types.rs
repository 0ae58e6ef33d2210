//! The types and arguments that a paginated field gets.

use sealight_core::Rewriter;
use sealight_sdl::{Fault, Name, TypeRef, parse_input};

use super::{Paging, Style};

const PAGINATOR_INFO: &str = r#""Where a page is among all pages."
type PaginatorInfo {
  "The number of items on this page." count: Int!
  "The number of this page, from 1." currentPage: Int!
  "The position of the first item on this page, from 1." firstItem: Int
  "Whether a page follows this one." hasMorePages: Boolean!
  "The position of the last item on this page." lastItem: Int
  "The number of the last page." lastPage: Int!
  "The size of a full page." perPage: Int!
  "The number of items on all pages." total: Int!
}"#;
const SIMPLE_INFO: &str = r#""Where a page is, without a count of all items."
type SimplePaginatorInfo {
  "The number of items on this page." count: Int!
  "The number of this page, from 1." currentPage: Int!
  "The position of the first item on this page, from 1." firstItem: Int
  "The position of the last item on this page." lastItem: Int
  "The size of a full page." perPage: Int!
  "Whether a page follows this one." hasMorePages: Boolean!
}"#;
const RELAY_FIELDS: &str = r#"
  "Whether items follow this slice." hasNextPage: Boolean!
  "Whether items precede this slice." hasPreviousPage: Boolean!
  "The cursor of the first edge." startCursor: String
  "The cursor of the last edge." endCursor: String
  "The number of items in the whole list." total: Int!
  "The number of items in this slice." count: Int!"#;
const NUMBERED_FIELDS: &str = r#"
  "The number of this slice, were the list cut into pages of this size." currentPage: Int!
  "The number of the last such page." lastPage: Int!"#;

/// Wraps the field's type in that of a page, if the directive has a `type`.
pub(crate) fn rewrite(site: &mut Rewriter<'_>) -> Result<(), Fault> {
    let (Some(paging), at) = (Paging::of(site.directive(), site.settings())?, site.span()) else { return Ok(()) };
    let Some(item) = site.field().map(|field| field.ty.name().to_string()) else { return Ok(()) };
    if paging.default_count.zip(paging.max_count).is_some_and(|(default, most)| default > most) {
        return Err(Fault::new("the default size of a page is above its maximum"));
    }
    let wrapper = match paging.style {
        Style::Paginator => numbered(site, format!("{item}Paginator"), &item, ("PaginatorInfo", PAGINATOR_INFO))?,
        Style::Simple => numbered(site, format!("{item}SimplePaginator"), &item, ("SimplePaginatorInfo", SIMPLE_INFO))?,
        Style::Connection => connection(site, &paging, &item, ("", NUMBERED_FIELDS))?,
        Style::Keyset => connection(site, &paging, &item, ("Keyset", ""))?,
    };
    let arguments = arguments(&paging).iter().map(|it| parse_input(it, at)).collect::<Result<Vec<_>, _>>()?;
    let ty = TypeRef::NonNull(TypeRef::Named(Name::new(wrapper, at)).into());
    if let Some(field) = site.field() {
        field.arguments.extend(arguments);
        field.ty = ty;
    }
    Ok(())
}

fn numbered(site: &mut Rewriter<'_>, name: String, item: &str, (info, sdl): (&str, &str)) -> Result<String, Fault> {
    if !site.has_type(info) {
        site.add_types(sdl)?;
    }
    if site.has_type(&name) {
        return Ok(name);
    }
    site.add_types(&format!(
        r#""A page of {item} items."
        type {name} {{ "Where the page is." paginatorInfo: {info}! "The items." data: [{item}!]! }}"#
    ))?;
    Ok(name)
}

fn connection(
    site: &mut Rewriter<'_>,
    paging: &Paging,
    item: &str,
    (kind, more): (&str, &str),
) -> Result<String, Fault> {
    if !site.has_type(&format!("{kind}PageInfo")) {
        site.add_types(&format!("\"Where a slice is in its list.\" type {kind}PageInfo {{ {RELAY_FIELDS} {more} }}"))?;
    }
    let (stem, edge) = match &paging.edge_type {
        Some(edge) if !site.has_type(edge) => {
            let fault = Fault::new(format!("the schema has no edge type `{edge}`"));
            return Err(fault.suggest(edge, site.document().types.keys()));
        }
        Some(edge) => (edge.as_str(), edge.clone()),
        None => (item, format!("{item}Edge")),
    };
    site.add_types(&format!(
        r#""A slice of a list of {item} items."
        type {stem}{kind}Connection {{ "Where the slice is." pageInfo: {kind}PageInfo! "The items." edges: [{edge}!]! }}
        "One {item} with its place in the list."
        type {edge} {{ "The item." node: {item}! "Continues the list from here." cursor: String! }}"#
    ))?;
    Ok(format!("{stem}{kind}Connection"))
}

fn arguments(paging: &Paging) -> Vec<String> {
    let most = paging.max_count.map(|most| format!(", at most {most}")).unwrap_or_default();
    let default = paging.default_count.map(|count| format!(" = {count}")).unwrap_or_default();
    let size = format!("\"The number of items{most}.\" {}: Int!{default}", paging.amount);
    let after = r#""Starts after the edge with this cursor." after: String"#.to_owned();
    match paging.style {
        Style::Paginator | Style::Simple => vec![size, r#""The number of the page, from 1." page: Int"#.into()],
        Style::Connection => vec![size, after],
        Style::Keyset => vec![
            format!("\"The number of items from the start{most}.\" first: Int"),
            after,
            format!("\"The number of items from the end{most}.\" last: Int"),
            r#""Ends before the edge with this cursor." before: String"#.into(),
        ],
    }
}
