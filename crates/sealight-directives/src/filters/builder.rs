use std::sync::Arc;

use sea_orm::{EntityTrait, Select};
use sealight_core::{Binder, Call, Directive, Input, QueryBinder, Restriction, Result};
use sealight_db::{Entity, Model, Query};
use sealight_sdl::Fault;

use crate::literal::{literal, with_literal};

type Apply = dyn Fn(&Call, &Input, &mut Query) -> Result<()> + Send + Sync;

/// Code that shapes a query with SeaORM's builder, as `@builder` and `builder:` name it.
pub struct QueryBuilder {
    table: String,
    apply: Box<Apply>,
}

impl QueryBuilder {
    /// `build` gets the value of `@builder`'s argument, or else null.
    pub fn new<E: EntityTrait>(
        build: impl Fn(Select<E>, &Call, &Input) -> Result<Select<E>> + Send + Sync + 'static,
    ) -> Self {
        let apply = move |call: &Call, value: &Input, query: &mut Query| {
            let mut outcome = Ok(());
            query.refine(|select| {
                build(select, call, value).unwrap_or_else(|error| {
                    outcome = Err(error);
                    E::find()
                })
            });
            outcome
        };
        Self { table: Entity::table_of::<E>(), apply: Box::new(apply) }
    }

    pub(crate) fn named(binder: &Binder<'_>, name: &str) -> Result<Arc<Self>, Fault> {
        binder.registry().require("query builder", name)
    }

    pub(crate) fn model<'b>(&self, binder: &Binder<'b>) -> Result<&'b Model, Fault> {
        Ok(binder.catalog().table(&self.table)?)
    }

    pub(crate) fn apply(&self, call: &Call, value: &Input, query: &mut Query) -> Result<()> {
        (self.apply)(call, value, query)
    }

    /// The named builder, which must be one for the `wanted` model.
    pub(crate) fn for_model(binder: &Binder<'_>, wanted: &Model, name: &str) -> Result<Arc<Self>, Fault> {
        let builder = Self::named(binder, name)?;
        let own = builder.model(binder)?;
        if own != wanted {
            let (own, wanted) = (own.table(), wanted.table());
            return Err(Fault::new(format!("`{name}` builds a query of `{own}`, but the field reads `{wanted}`")));
        }
        Ok(builder)
    }
}

pub(crate) struct Builder;

#[derive(serde::Deserialize)]
struct Args {
    method: String,
}

impl Directive for Builder {
    fn definition(&self) -> &str {
        with_literal!(
            r#""Lets a registered query builder add joins, conditions or an order to the field's query."
            directive @builder(
              "The query builder's name."
              method: String!
              "The value that it gets, where the directive stands on a field."
              value: Literal
            ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION | FIELD_DEFINITION"#
        )
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Rows)
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let builder = QueryBuilder::for_model(query, query.model(), &query.args::<Args>()?.method)?;
        let fixed = literal(query.directive(), "value").filter(|_| query.argument().is_none());
        query.refine(move |call, value, query| builder.apply(call, fixed.as_ref().unwrap_or(value), query));
        Ok(())
    }
}
