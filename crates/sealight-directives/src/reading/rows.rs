//! The rows that a field is about: all those of a model, or those related to each parent.

use std::sync::Arc;

use sealight_core::{Call, FieldBinder, Input, QueryPlan, Result, Source};
use sealight_db::{Aggregate, Model, Query, Related, Relation, Row, Value};
use sealight_sdl::Fault;

use crate::filters::{builder::QueryBuilder, scope::Scope};

/// The arguments with which a directive says which rows it means.
#[derive(Default, serde::Deserialize)]
pub(crate) struct RowsArgs {
    pub model: Option<String>,
    pub builder: Option<String>,
    pub scopes: Option<Vec<String>>,
}

pub(crate) struct Rows {
    pub model: Model,
    pub relation: Option<Relation>,
    builder: Option<Arc<QueryBuilder>>,
    scopes: Vec<Scope>,
    plan: QueryPlan,
}

impl Rows {
    /// The rows of the model that the directive's arguments name, or else of the model of `item_type`.
    pub(crate) fn of_model(field: &mut FieldBinder<'_>, item_type: &str) -> Result<Self, Fault> {
        let args: RowsArgs = field.args()?;
        let builder = args.builder.map(|name| QueryBuilder::named(field, &name)).transpose()?;
        let model = match (&args.model, &builder) {
            (Some(_), Some(_)) => return Err(Fault::new("give either `model` or `builder`, not both")),
            (Some(name), None) => field.catalog().model(name)?,
            (None, Some(builder)) => builder.model(field)?,
            (None, None) => field.model_of(item_type)?,
        };
        field.reads([]);
        Ok(Self { builder, ..Self::new(field, model)? })
    }

    /// The rows of `model`, under the directive's `scopes`.
    pub(crate) fn new(field: &FieldBinder<'_>, model: &Model) -> Result<Self, Fault> {
        let plan = field.query(model);
        Ok(Self { model: model.clone(), relation: None, builder: None, scopes: Scope::listed(field, model)?, plan })
    }

    pub(crate) fn of_relation(field: &mut FieldBinder<'_>, relation: Relation) -> Result<Self, Fault> {
        field.reads(relation.parent_columns());
        let (model, plan) = (relation.target().clone(), field.related_query(&relation));
        Ok(Self { scopes: Scope::listed(field, &model)?, model, relation: Some(relation), builder: None, plan })
    }

    pub(crate) fn source(&self) -> Source {
        Source::rows(&self.model)
    }

    /// The query for this call, with the columns that the client needs.
    pub(crate) async fn query(&self, call: &Call) -> Result<Query> {
        let mut query = Query::new(&self.model);
        self.narrow(call, &mut query).await?;
        call.select(&mut query);
        Ok(query)
    }

    /// Adds the arguments' filters and the fixed ones, and says whether an argument leaves rows out.
    pub(crate) async fn narrow(&self, call: &Call, query: &mut Query) -> Result<bool> {
        let is_narrowed = self.plan.apply_arguments(call, query).await?;
        self.narrow_fixed(call, query).await.map(|()| is_narrowed)
    }

    /// Adds the field's own directives, the builder and the scopes.
    pub(crate) async fn narrow_fixed(&self, call: &Call, query: &mut Query) -> Result<()> {
        self.plan.apply_fixed(call, query).await?;
        if let Some(builder) = &self.builder {
            builder.apply(call, &Input::NULL, query)?;
        }
        for scope in &self.scopes {
            query.filter(scope.filter(call, &Input::NULL)?);
        }
        Ok(())
    }

    /// The rows of each parent, in one statement.
    pub(crate) async fn fetch(&self, call: &Call, query: &Query) -> Result<Related<Vec<Row>>> {
        Ok(match &self.relation {
            Some(relation) => call.db().related(relation, &call.rows()?, query).await?,
            None => Related::shared(call.db().rows(query).await?, call.parents().len()),
        })
    }

    /// An aggregate for each parent, in one statement.
    pub(crate) async fn aggregate(&self, call: &Call, query: &Query, aggregate: &Aggregate) -> Result<Related<Value>> {
        Ok(match &self.relation {
            Some(relation) => call.db().related_aggregate(relation, &call.rows()?, query, aggregate).await?,
            None => Related::shared(call.db().aggregate(query, aggregate).await?, call.parents().len()),
        })
    }
}
