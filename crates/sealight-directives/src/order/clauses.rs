//! The order clauses that a client sends.

use sealight_core::{Call, Error, Input, QueryBinder, Result};
use sealight_db::{Aggregate, Model, Nulls, Order, Query, Relation};
use sealight_sdl::Fault;

use super::{Args, by_name, by_related, direction, nulls};
use crate::{filters::naming::Names, reading::aggregate::aggregate_of};

/// Far more than any order needs, and fewer than any database refuses.
const MOST_CLAUSES: usize = 32;

pub(super) struct Clauses {
    model: Model,
    through: Option<Relation>,
    is_listed: bool,
    relations: Vec<(String, Relation)>,
    nulls: Option<Nulls>,
}

impl Clauses {
    pub(super) fn bind(query: &QueryBinder<'_>, args: Args) -> Result<Self, Fault> {
        let (model, catalog) = (query.model(), query.catalog());
        args.columns.check(query, |name| by_name(catalog, Names::new(model, query.relation()), name).map(drop));
        let mut relations = Vec::new();
        for related in args.relations.into_iter().flatten() {
            let relation = catalog.plain_relation(model, &related.relation)?;
            related.columns.check(query, |name| Ok(relation.target().column(name).map(drop)?));
            relations.push((related.relation, relation));
        }
        let (through, is_listed) = (query.relation().cloned(), args.columns.is_listed());
        Ok(Self { model: model.clone(), through, is_listed, relations, nulls: nulls(args.nulls.as_deref()) })
    }

    pub(super) fn apply(&self, call: &Call, clauses: &Input, query: &mut Query) -> Result<()> {
        if clauses.items().len() > MOST_CLAUSES {
            return Err(Error::over_limit(format!("An order can have at most {MOST_CLAUSES} clauses.")));
        }
        for clause in clauses.items().iter().filter_map(Input::as_object) {
            let text = |name: &str| clause.get(name).and_then(Input::as_str);
            let related = self.relations.iter().find_map(|(name, relation)| Some((relation, clause.given(name)?)));
            let order = match (text(&call.settings().order_by.column_field), related) {
                (Some(column), _) => self.by_column(call, column)?,
                (None, Some((relation, aggregate))) => by_aggregate(relation, aggregate)?,
                (None, None) => return Err(Error::bad_input("An order clause needs a column or a relation.")),
            };
            query.order_by(order.direction(direction(text("order"))).nulls(nulls(text("nulls")).or(self.nulls)));
        }
        Ok(())
    }

    fn by_column(&self, call: &Call, name: &str) -> Result<Order> {
        let names = Names::new(&self.model, self.through.as_ref());
        if self.is_listed {
            return Ok(by_name(call.catalog(), names, name)?);
        }
        names.operand_for_client(call, name).map(Order::column).or_else(|error| {
            let (relation, column) = name.split_once('.').ok_or(error.clone())?;
            let relation =
                names.relation_for_client(call, relation).ok().filter(|it| !it.kind().is_to_many()).ok_or(error)?;
            Ok(by_related(&relation, Names::new(relation.target(), Some(&relation)).operand_for_client(call, column)?))
        })
    }
}

fn by_aggregate(relation: &Relation, input: &Input) -> Result<Order> {
    let text = |name| input.as_object()?.get(name)?.as_str();
    let function = text("aggregate").unwrap_or_default();
    let aggregate = match text("column") {
        _ if function.eq_ignore_ascii_case("count") => Some(Aggregate::Count),
        Some(column) => aggregate_of(function, relation.target().column(column)?),
        None => None,
    };
    let aggregate = aggregate.ok_or_else(|| Error::bad_input(format!("{function} needs a column that it fits.")))?;
    Ok(Order::aggregate(relation, Query::new(relation.target()), aggregate))
}
