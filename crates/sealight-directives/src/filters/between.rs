use sealight_core::{Directive, Input, QueryBinder, Restriction};
use sealight_db::{Filter, Operand, Value};
use sealight_sdl::Fault;

use super::{filter_by, operand, operator::Operator, plain};

use crate::uses::renamed;

pub(crate) enum Range {
    Inside,
    Outside,
}

impl Directive for Range {
    fn definition(&self) -> &str {
        match self {
            Self::Inside => {
                r#""Keeps the rows within a range, both ends included: a list of two, or an input object of two fields."
                directive @whereBetween(
                  "The column, if it is not named like the argument."
                  key: String
                  "An argument beside this one that holds the upper bound, where this one holds the lower."
                  upTo: String
                ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
            }
            Self::Outside => {
                r#""Keeps the rows outside a range: a list of two, or an input object of two fields."
                directive @whereNotBetween(
                  "The column, if it is not named like the argument."
                  key: String
                  "An argument beside this one that holds the upper bound, where this one holds the lower."
                  upTo: String
                ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
            }
        }
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Rows)
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let operand = operand(query)?;
        if let Some(upper) = query.directive().text("upTo") {
            return self.between_arguments(query, operand, upper);
        }
        if let Some(argument) = query.argument().filter(|argument| !argument.ty.is_list())
            && query.fields_of(argument.ty.name()).is_none_or(|fields| fields.len() != 2)
        {
            return Err(Fault::new(format!("`{}` is no range", argument.name))
                .help("give it a list type, or an input type with two fields"));
        }
        let operator = self.operator();
        filter_by(query, move |range| match range {
            Input::Value(Value::Null) => Ok(Filter::always()),
            Input::Object(bounds) => operator.filter(&operand, &bounds.iter().map(|it| plain(it.value())).collect()),
            _ => operator.filter(&operand, &plain(range)),
        })
    }
}

impl Range {
    fn operator(&self) -> Operator {
        if let Self::Inside = self { Operator::Between } else { Operator::Not(&Operator::Between) }
    }

    /// Unless both bounds are given, nothing is filtered.
    fn between_arguments(&self, query: &mut QueryBinder<'_>, operand: Operand, upper: &str) -> Result<(), Fault> {
        let arguments = &query.field().arguments;
        let upper = arguments.iter().find(|it| it.name == upper).ok_or_else(|| {
            Fault::new(format!("the field has no argument `{upper}`"))
                .suggest(upper, arguments.iter().map(|it| &it.name))
        })?;
        let upper = renamed(&upper.directives).unwrap_or(&upper.name).to_owned();
        let operator = self.operator();
        query.refine(move |call, lower, query| {
            if let Some(upper) = call.arguments().given(&upper).filter(|_| !lower.is_null()) {
                query.filter(operator.filter(&operand, &Value::from_iter([plain(lower), plain(upper)]))?);
            }
            Ok(())
        });
        Ok(())
    }
}
