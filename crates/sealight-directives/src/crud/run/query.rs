use std::collections::HashSet;

use sealight_core::{Directive, Input, QueryBinder, Result};
use sealight_db::{Direction, Order, Query};
use sealight_sdl::Fault;

use super::conditions;

pub(crate) struct CrudQuery;

impl Directive for CrudQuery {
    fn definition(&self) -> &str {
        r#""`@crud` generates this, on `where` and `orderBy`."
        directive @crudQuery on ARGUMENT_DEFINITION"#
    }

    fn is_internal(&self) -> bool {
        true
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        if query.argument().is_some_and(|it| it.name == "orderBy") {
            query.refine(|_, terms, query| order(terms, query));
        } else {
            query.refine(|call, tree, query| {
                let filter = conditions::read(call.catalog(), query.model(), tree)?;
                query.filter(filter);
                Ok(())
            });
        }
        Ok(())
    }
}

/// Each term is a direction and a column. A column's second term could change nothing.
fn order(terms: &Input, query: &mut Query) -> Result<()> {
    let (model, mut seen) = (query.model().clone(), HashSet::new());
    for (way, name) in terms.items().iter().filter_map(|term| term.as_str()?.split_once(' ')) {
        if seen.insert(name) {
            let direction = if way == "DESC" { Direction::Descending } else { Direction::Ascending };
            query.order_by(Order::column(model.column(name)?).direction(direction));
        }
    }
    Ok(())
}
