use sealight_core::{Directive, QueryBinder, Restriction};
use sealight_db::Filter;
use sealight_sdl::Fault;

use super::{filter_by, operand, plain};

pub(crate) struct Like;

#[derive(serde::Deserialize)]
struct Args {
    template: Option<String>,
}

impl Directive for Like {
    fn definition(&self) -> &str {
        r#""Keeps the rows whose column matches a pattern, in which `%` and `_` are wildcards. Null filters nothing."
        directive @like(
          "The column, if it is not named like the argument."
          key: String
          "A pattern in which `{}` stands for the value, whose own `%` and `_` are then plain characters."
          template: String
          "The value, where the directive stands on a field."
          value: String
        ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION | FIELD_DEFINITION"#
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Rows)
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let (operand, Args { template }) = (operand(query)?, query.args()?);
        if template.as_ref().is_some_and(|template| !template.contains("{}")) {
            return Err(Fault::new("the `template` of `@like` needs a `{}` where the value goes"));
        }
        filter_by(query, move |value| {
            let text = plain(value).to_string();
            Ok(match &template {
                _ if value.is_null() => Filter::always(),
                Some(template) => Filter::like(&operand, &template.replace("{}", &Filter::escape_like(&text))),
                None => Filter::like(&operand, &text),
            })
        })
    }
}
