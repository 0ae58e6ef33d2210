//! `@orderBy`: a fixed order on a field, or the client's own on an argument.

mod clauses;
mod types;

use sealight_core::{Directive, QueryBinder, Rewriter, Settings};
use sealight_db::{Direction, Nulls, Order, Query, Relation};
use sealight_sdl::{Document, Fault};

use self::clauses::Clauses;
use crate::{column_enum::Columns, filters::naming::Names};

pub(crate) struct OrderBy;

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Args {
    #[serde(flatten)]
    columns: Columns,
    relations: Option<Vec<RelationArgs>>,
    column: Option<String>,
    direction: Option<String>,
    nulls: Option<String>,
    nulls_field: bool,
}

#[derive(serde::Deserialize)]
struct RelationArgs {
    relation: String,
    #[serde(flatten)]
    columns: Columns,
}

impl Directive for OrderBy {
    fn definition(&self) -> &str {
        r#""""
        Orders a list. On an argument, whose type is written `_`, the client chooses; on a field, the order is fixed.
        The client's order comes first, and the primary key breaks the last ties.
        """
        directive @orderBy(
          "On an argument: the only columns that clients can name. `author.name` is a column of a to-one relation."
          columns: [String!]
          "On an argument: an enum whose values are those columns, in place of `columns`."
          columnsEnum: String
          "On an argument: the relations by whose aggregates clients can order."
          relations: [OrderByRelation!]
          "On an argument: gives each clause a field `nulls`, with which clients put them first or last."
          nullsField: Boolean! = false
          "On a field: the column. `author.name` is a column of a to-one relation."
          column: String
          "On a field: the direction."
          direction: OrderByDirection = ASC
          "Where nulls go. Left to itself, PostgreSQL takes them for the greatest value, and the others for the least."
          nulls: OrderByNulls
        ) repeatable on ARGUMENT_DEFINITION | FIELD_DEFINITION

        enum OrderByDirection { ASC DESC }
        enum OrderByNulls { FIRST LAST }
        input OrderByRelation {
          "The relation."
          relation: String!
          "The columns that can be aggregated. Without any, the rows can only be counted."
          columns: [String!]
          "An enum whose values are those columns, in place of `columns`."
          columnsEnum: String
        }"#
    }

    fn prepare(&self, document: &mut Document, settings: &Settings) {
        types::add_where_named(document, settings);
    }

    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        if site.argument().is_some() { types::generate(site, &site.args()?) } else { Ok(()) }
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let args: Args = query.args()?;
        if query.argument().is_some() {
            let clauses = Clauses::bind(query, args)?;
            query.refine(move |call, value, query| clauses.apply(call, value, query));
            return Ok(());
        }
        let column = args.column.ok_or_else(|| Fault::new("on a field, `@orderBy` needs a `column`"))?;
        let order = by_name(query.catalog(), Names::new(query.model(), query.relation()), &column)?;
        let order = order.direction(direction(args.direction.as_deref())).nulls(nulls(args.nulls.as_deref()));
        query.refine(move |_, _, query| {
            query.order_by(order.clone());
            Ok(())
        });
        Ok(())
    }
}

/// The order by a column, or by `relation.column`, as the schema wrote it.
fn by_name(catalog: &sealight_db::Catalog, names: Names<'_>, name: &str) -> Result<Order, Fault> {
    names.operand(name).map(Order::column).or_else(|fault| {
        let (relation, column) = name.split_once('.').ok_or(fault.clone())?;
        let relation = catalog.plain_relation(names.model, relation).map_err(|_| fault)?;
        if relation.kind().is_to_many() {
            return Err(Fault::new(format!("`{name}` has many values for one row")).help("list it under `relations`"));
        }
        Ok(by_related(&relation, Names::new(relation.target(), Some(&relation)).operand(column)?))
    })
}

fn by_related(relation: &Relation, operand: sealight_db::Operand) -> Order {
    Order::related(relation, Query::new(relation.target()), operand)
}

fn direction(name: Option<&str>) -> Direction {
    if name.is_some_and(|name| name.eq_ignore_ascii_case("desc")) {
        Direction::Descending
    } else {
        Direction::Ascending
    }
}

fn nulls(name: Option<&str>) -> Option<Nulls> {
    name.map(|name| if name == "FIRST" { Nulls::First } else { Nulls::Last })
}
