//! Which rows of a model are wanted, in which order, and with which columns.

mod aggregate;
mod filter;
mod operand;
mod order;

use sea_orm::{EntityTrait, QueryTrait, Select, sea_query::SelectStatement};

pub use self::{
    aggregate::Aggregate,
    filter::{Comparison, Filter},
    operand::{DatePart, Operand},
    order::{Direction, Nulls, Order},
};
pub(crate) use self::{filter::Node, operand::Part, order::SortKey};
use crate::{ColumnSet, Key, Model, SearchIndex, Value, search::Words};

/// A read of one model. It starts as every column of every row that is not soft-deleted, in key order.
#[derive(Clone, Debug)]
pub struct Query {
    pub(crate) model: Model,
    pub(crate) columns: ColumnSet,
    pub(crate) pivot_columns: ColumnSet,
    pub(crate) filters: Vec<Filter>,
    pub(crate) orders: Vec<Order>,
    pub(crate) searches: Vec<(SearchIndex, Words)>,
    /// Follows `orders`, whichever was given first.
    pub(crate) relevance: Vec<Order>,
    pub(crate) limit: Option<u64>,
    pub(crate) offset: u64,
    pub(crate) trashed: Trashed,
    pub(crate) lifted_scopes: Vec<String>,
    /// An application's own statement, which stands in for the table.
    pub(crate) base: Option<Box<SelectStatement>>,
    /// A row that stands in for the whole table.
    pub(crate) only_row: Option<crate::Row>,
    pub(crate) keyset: Option<Keyset>,
    pub(crate) lock: bool,
}

/// Which rows of a model with soft deletes a query sees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Trashed {
    /// Those that are not deleted.
    #[default]
    Without,
    /// All.
    With,
    /// Those that are deleted.
    Only,
}

#[derive(Clone, Debug)]
pub(crate) struct Keyset {
    pub after: Option<Vec<Value>>,
    pub before: Option<Vec<Value>>,
    pub backwards: bool,
}

impl Query {
    /// A query for all rows of `model`.
    pub fn new(model: &Model) -> Self {
        Self {
            model: model.clone(),
            columns: ColumnSet::all(),
            pivot_columns: ColumnSet::default(),
            filters: Vec::new(),
            orders: Vec::new(),
            searches: Vec::new(),
            relevance: Vec::new(),
            limit: None,
            offset: 0,
            trashed: Trashed::Without,
            lifted_scopes: Vec::new(),
            base: None,
            only_row: None,
            keyset: None,
            lock: false,
        }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Selects only these columns.
    pub fn select(&mut self, columns: ColumnSet) -> &mut Self {
        self.columns = columns;
        self
    }

    /// Selects these columns too.
    pub fn also_select(&mut self, columns: &ColumnSet) -> &mut Self {
        self.columns.merge(columns);
        self
    }

    /// Selects these columns of the pivot table too, where the query runs through one.
    pub fn select_pivot(&mut self, columns: &ColumnSet) -> &mut Self {
        self.pivot_columns.merge(columns);
        self
    }

    /// Keeps only the rows that also meet `filter`.
    pub fn filter(&mut self, filter: impl Into<Filter>) -> &mut Self {
        let filter = filter.into();
        if !filter.is_always() {
            self.filters.push(filter);
        }
        self
    }

    /// Keeps only the rows that have every word of `text` in `index`, which is one of the model's. Rows that tie in
    /// the query's order come by relevance. A text without words finds nothing.
    pub fn search(&mut self, index: &SearchIndex, text: &str) -> &mut Self {
        let Some(words) = Words::of(text) else { return self.filter(Filter::never()) };
        self.relevance.push(Order::by(SortKey::Score(self.searches.len())).direction(Direction::Descending));
        self.searches.push((index.clone(), words));
        self
    }

    /// Keeps only the rows with these primary keys. Rows that tie in the query's order come in that of the keys.
    pub fn ranked_keys(&mut self, keys: Vec<Key>) -> &mut Self {
        if !keys.is_empty() {
            self.relevance.push(Order::by(SortKey::Place(keys.as_slice().into())));
        }
        self.filter(Filter::keys(self.model.key(), keys))
    }

    /// How many filters narrow the query.
    pub fn filter_count(&self) -> usize {
        self.filters.len() + self.searches.len() + usize::from(self.base.is_some())
    }

    /// Orders the rows that tie so far. The primary key always breaks the last ties.
    pub fn order_by(&mut self, order: Order) -> &mut Self {
        self.orders.push(order);
        self
    }

    /// Returns at most `count` rows, for each parent in a relation. A smaller limit stays.
    pub fn limit(&mut self, count: u64) -> &mut Self {
        self.limit = Some(self.limit.map_or(count, |limit| limit.min(count)));
        self
    }

    /// Narrows the query to `count` of its rows, after the first `skip`.
    pub fn slice(&mut self, skip: u64, count: u64) -> &mut Self {
        self.offset = self.offset.saturating_add(skip);
        self.limit = self.limit.map(|limit| limit.saturating_sub(skip));
        self.limit(count)
    }

    /// Chooses between live and soft-deleted rows.
    pub fn trashed(&mut self, trashed: Trashed) -> &mut Self {
        self.trashed = trashed;
        self
    }

    /// Lifts a global scope of the model.
    pub fn without_global_scope(&mut self, name: impl Into<String>) -> &mut Self {
        self.lifted_scopes.push(name.into());
        self
    }

    /// Lifts every global scope, so that only row rules hide a row.
    pub fn without_global_scopes(&mut self) -> &mut Self {
        self.without_global_scope("*")
    }

    /// Takes the limit away, for a check that must see each row that another query could cut from the same matches.
    pub fn without_limit(&mut self) -> &mut Self {
        self.limit = None;
        self
    }

    /// Lets SeaORM's builder add joins, conditions and an order. `E` must be the model's entity.
    pub fn refine<E: EntityTrait>(&mut self, refine: impl FnOnce(Select<E>) -> Select<E>) -> &mut Self {
        let mut select = E::find();
        match self.base.take() {
            Some(base) => *QueryTrait::query(&mut select) = *base,
            None => self.orders.push(Order::by(SortKey::Base)),
        }
        self.base = Some(Box::new(refine(select).into_query()));
        self
    }

    /// Keeps the rows between two places in the order, each given as the [`sort_values`](crate::Row::sort_values)
    /// of a row. With `backwards`, the order is reversed, so that a limit takes the last of them.
    pub fn keyset(&mut self, after: Option<Vec<Value>>, before: Option<Vec<Value>>, backwards: bool) -> &mut Self {
        self.keyset = Some(Keyset { after, before, backwards });
        self
    }

    /// Locks the rows until the transaction ends.
    pub fn for_update(&mut self) -> &mut Self {
        self.lock = true;
        self
    }
}
