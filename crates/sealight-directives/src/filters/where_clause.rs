use sealight_core::{Directive, QueryBinder, Restriction};
use sealight_db::{DatePart, Filter};
use sealight_sdl::Fault;

use super::{filter_by, operand, operator::Operator, plain};
use crate::literal::with_literal;

const CLAUSES: [(&str, Option<DatePart>); 6] = [
    ("where", None),
    ("whereDate", Some(DatePart::Date)),
    ("whereYear", Some(DatePart::Year)),
    ("whereMonth", Some(DatePart::Month)),
    ("whereDay", Some(DatePart::Day)),
    ("whereTime", Some(DatePart::Time)),
];

pub(crate) struct Where;

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Args {
    operator: Option<String>,
    clause: Option<String>,
    ignore_null: bool,
}

impl Directive for Where {
    fn definition(&self) -> &str {
        with_literal!(
            r#""Keeps the rows whose column compares with the value as the operator says."
            directive @where(
              "One of `=`, `!=`, `<>`, `<`, `<=`, `>`, `>=`, `like`, `not like`, `ilike` and `not ilike`."
              operator: String = "="
              "The column, if it is not named like the argument."
              key: String
              "Compares a part of a date: `whereDate`, `whereYear`, `whereMonth`, `whereDay` or `whereTime`."
              clause: String
              "The value, where the directive stands on a field."
              value: Literal
              "Makes null filter nothing."
              ignoreNull: Boolean! = false
            ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION | FIELD_DEFINITION"#
        )
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Rows)
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let (Args { operator, clause, ignore_null }, mut operand) = (query.args()?, operand(query)?);
        let (operator, clause) = (operator.as_deref().unwrap_or("="), clause.as_deref().unwrap_or("where"));
        let operator = Operator::parse(operator).ok_or_else(|| {
            let known = Operator::SPELLINGS.map(|(spelling, _)| spelling);
            Fault::new(format!("`@where` has no operator `{operator}`")).suggest(operator, known)
        })?;
        let (_, part) = CLAUSES.into_iter().find(|(name, _)| *name == clause).ok_or_else(|| {
            Fault::new(format!("`@where` has no clause `{clause}`")).suggest(clause, CLAUSES.map(|(name, _)| name))
        })?;
        if let Some(part) = part {
            let fault = Fault::new(format!("`{clause}` does not fit the column `{}`", operand.column().name()));
            operand = operand.date_part(part).ok_or(fault)?;
        }
        filter_by(query, move |value| match ignore_null && value.is_null() {
            true => Ok(Filter::always()),
            false => operator.filter(&operand, &plain(value)),
        })
    }
}
