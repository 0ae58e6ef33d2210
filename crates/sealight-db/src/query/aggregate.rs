use crate::{Column, ColumnType};

/// One value computed from many rows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Aggregate {
    /// The number of rows.
    Count,
    /// The number of rows in which none of the columns is null.
    CountOf(Vec<Column>),
    /// The number of different values among those rows.
    CountDistinct(Vec<Column>),
    /// The sum of a column of numbers; null over no rows.
    Sum(Column),
    /// The mean of a column of numbers.
    Avg(Column),
    /// The least value.
    Min(Column),
    /// The greatest value.
    Max(Column),
}

impl Aggregate {
    /// Whether every database can compute this for the column's type.
    pub fn is_defined(&self) -> bool {
        match self {
            Self::Sum(column) | Self::Avg(column) => column.ty().is_number() || *column.ty() == ColumnType::Bool,
            Self::Min(column) | Self::Max(column) => {
                !matches!(column.ty(), ColumnType::Json | ColumnType::Bytes | ColumnType::Array(_))
            }
            _ => true,
        }
    }

    pub(crate) fn is_count(&self) -> bool {
        matches!(self, Self::Count | Self::CountOf(_) | Self::CountDistinct(_))
    }

    pub(crate) fn ty(&self) -> ColumnType {
        match self {
            Self::Sum(column) if !matches!(column.ty(), ColumnType::Float | ColumnType::Double) => ColumnType::Decimal,
            Self::Sum(_) | Self::Avg(_) => ColumnType::Double,
            Self::Min(column) | Self::Max(column) => match column.ty() {
                ColumnType::Bool => ColumnType::BIGINT,
                ColumnType::Enum(_) | ColumnType::Uuid { binary: false } => ColumnType::Text,
                other => other.clone(),
            },
            _ => ColumnType::BIGINT,
        }
    }
}
