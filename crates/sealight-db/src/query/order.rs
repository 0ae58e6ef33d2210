use std::sync::Arc;

use super::{Aggregate, Operand, Query};
use crate::{Key, Relation};

/// One term of a query's order.
#[derive(Clone, Debug)]
pub struct Order {
    pub(crate) key: SortKey,
    pub(crate) direction: Direction,
    pub(crate) nulls: Option<Nulls>,
}

#[derive(Clone, Debug)]
pub(crate) enum SortKey {
    Operand(Operand),
    Aggregate(Relation, Box<Query>, Aggregate),
    /// An operand of the first related row.
    Related(Relation, Box<Query>, Operand),
    /// Whatever order the query's base statement has.
    Base,
    /// The relevance to the query's search of that number.
    Score(usize),
    /// The position of the primary key among these.
    Place(Arc<[Key]>),
}

/// Which way an order runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    /// The least first.
    #[default]
    Ascending,
    /// The greatest first.
    Descending,
}

/// Where the nulls go in an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nulls {
    /// Before every value.
    First,
    /// After every value.
    Last,
}

impl Order {
    pub(crate) fn by(key: SortKey) -> Self {
        Self { key, direction: Direction::Ascending, nulls: None }
    }

    /// By a column, or a part of one.
    pub fn column(operand: impl Into<Operand>) -> Self {
        Self::by(SortKey::Operand(operand.into()))
    }

    /// By an aggregate over the related rows that `query` finds.
    pub fn aggregate(relation: &Relation, query: Query, aggregate: Aggregate) -> Self {
        Self::by(SortKey::Aggregate(relation.clone(), Box::new(query), aggregate))
    }

    /// By a column of the related row that `query` finds first.
    pub fn related(relation: &Relation, query: Query, operand: impl Into<Operand>) -> Self {
        Self::by(SortKey::Related(relation.clone(), Box::new(query), operand.into()))
    }

    /// Sets the direction, which is ascending otherwise.
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Places the nulls. Left to themselves, they are greatest on PostgreSQL and least elsewhere.
    pub fn nulls(self, nulls: Option<Nulls>) -> Self {
        Self { nulls, ..self }
    }
}
