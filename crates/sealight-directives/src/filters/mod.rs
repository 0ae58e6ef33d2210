//! Directives that narrow a field's query.

pub(crate) mod between;
pub(crate) mod builder;
pub(crate) mod conditions;
pub(crate) mod equality;
pub(crate) mod json_contains;
pub(crate) mod like;
pub(crate) mod limit;
pub(crate) mod membership;
pub(crate) mod naming;
pub(crate) mod null;
pub(crate) mod operator;
pub(crate) mod scope;
pub(crate) mod soft_deletes;
pub(crate) mod trashed;
pub(crate) mod where_clause;
pub(crate) mod where_conditions;
pub(crate) mod where_key;
pub(crate) mod without_global_scopes;

use sealight_core::{Input, QueryBinder, Result};
use sealight_db::{Filter, Operand, Value};
use sealight_sdl::Fault;

use self::naming::Names;
use crate::{literal::literal, uses::renamed};

/// What the directive compares: its `key`, or else the column named like the argument or its `@rename`.
fn operand(query: &QueryBinder<'_>) -> Result<Operand, Fault> {
    let names = Names::new(query.model(), query.relation());
    match (query.directive().text("key"), query.argument()) {
        (Some(key), _) => names.operand(key).map_err(|fault| fault.at(query.directive().span_of("key"))),
        (None, Some(argument)) => {
            names.operand(&argument.name).or_else(|fault| names.operand(renamed(&argument.directives).ok_or(fault)?))
        }
        (None, None) => Err(Fault::new(format!("on a field, `@{}` needs a `key`", query.directive().name))),
    }
}

/// Filters by what `make` makes of the argument's value, or on a field, of the directive's own `value`.
fn filter_by(
    query: &mut QueryBinder<'_>,
    make: impl Fn(&Input) -> Result<Filter> + Send + Sync + 'static,
) -> Result<(), Fault> {
    if query.argument().is_some() {
        query.refine(move |_, value, query| make(value).map(|filter| _ = query.filter(filter)));
        return Ok(());
    }
    let name = &query.directive().name;
    let value = literal(query.directive(), "value");
    let value = value.ok_or_else(|| Fault::new(format!("on a field, `@{name}` needs a `value`")))?;
    let filter = make(&value).map_err(|error| Fault::new(format!("the `value` of `@{name}` does not fit: {error}")))?;
    query.refine(move |_, _, query| {
        query.filter(filter.clone());
        Ok(())
    });
    Ok(())
}

/// The input as something to compare a column with.
fn plain(input: &Input) -> Value {
    input.to_value().unwrap_json()
}
