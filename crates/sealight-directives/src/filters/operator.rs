//! The operators of `@where` and of conditions.

use sealight_core::{Error, Result};
use sealight_db::{Comparison, Filter, Operand, Value};

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    Compare(Comparison),
    Like,
    LikeAnyCase,
    In,
    Between,
    IsNull,
    Not(&'static Operator),
}

impl Operator {
    pub(crate) const SPELLINGS: [(&str, Self); 26] = [
        ("=", Self::Compare(Comparison::Eq)),
        ("!=", Self::Compare(Comparison::Ne)),
        ("<>", Self::Compare(Comparison::Ne)),
        ("<", Self::Compare(Comparison::Lt)),
        ("<=", Self::Compare(Comparison::Le)),
        (">", Self::Compare(Comparison::Gt)),
        (">=", Self::Compare(Comparison::Ge)),
        ("like", Self::Like),
        ("not like", Self::Not(&Self::Like)),
        ("ilike", Self::LikeAnyCase),
        ("not ilike", Self::Not(&Self::LikeAnyCase)),
        ("in", Self::In),
        ("not in", Self::Not(&Self::In)),
        ("between", Self::Between),
        ("not between", Self::Not(&Self::Between)),
        ("EQ", Self::Compare(Comparison::Eq)),
        ("NEQ", Self::Compare(Comparison::Ne)),
        ("LT", Self::Compare(Comparison::Lt)),
        ("LTE", Self::Compare(Comparison::Le)),
        ("GT", Self::Compare(Comparison::Gt)),
        ("GTE", Self::Compare(Comparison::Ge)),
        ("NOT_LIKE", Self::Not(&Self::Like)),
        ("NOT_IN", Self::Not(&Self::In)),
        ("NOT_BETWEEN", Self::Not(&Self::Between)),
        ("IS_NULL", Self::IsNull),
        ("IS_NOT_NULL", Self::Not(&Self::IsNull)),
    ];

    pub(crate) fn parse(text: &str) -> Option<Self> {
        Self::SPELLINGS.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(text)).map(|(_, operator)| *operator)
    }

    pub(crate) fn needs_value(self) -> bool {
        !matches!(self, Self::IsNull | Self::Not(Self::IsNull))
    }

    pub(crate) fn filter(self, operand: &Operand, value: &Value) -> Result<Filter> {
        Ok(match (self, value) {
            (Self::IsNull, _) => Filter::is_null(operand),
            (Self::Not(Self::IsNull), _) => !Filter::is_null(operand),
            (Self::Compare(Comparison::Eq), Value::Null) => Filter::is_null(operand),
            (Self::Compare(Comparison::Ne), Value::Null) => !Filter::is_null(operand),
            (_, Value::Null) => return Err(Error::bad_input("Only equality can be tested against null.")),
            (Self::Compare(comparison), _) => Filter::compare(operand, comparison, value),
            (Self::Like | Self::LikeAnyCase, Value::List(_) | Value::Json(_)) => {
                return Err(Error::bad_input("A pattern must be text."));
            }
            (Self::Like, _) => Filter::like(operand, &value.to_string()),
            (Self::LikeAnyCase, _) => Filter::ilike(operand, &value.to_string()),
            (Self::In, Value::List(items)) => Filter::is_in(operand, items),
            (Self::In, _) => return Err(Error::bad_input("IN and NOT_IN need a list.")),
            (Self::Between, Value::List(bounds)) if bounds.len() == 2 => {
                let bound = |comparison, at: usize| Filter::compare(operand, comparison, &bounds[at]);
                Filter::all([bound(Comparison::Ge, 0), bound(Comparison::Le, 1)])
            }
            (Self::Between, _) => return Err(Error::bad_input("A range needs exactly two bounds.")),
            (Self::Not(Self::In), Value::List(items)) if items.is_empty() => Filter::always(),
            // Values that the column cannot hold must not bring in the null rows, which SQL's NOT leaves out.
            (Self::Not(inner), _) => Filter::all([!inner.filter(operand, value)?, !Filter::is_null(operand)]),
        })
    }
}
