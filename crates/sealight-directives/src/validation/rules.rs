use sealight_core::{ArgumentBinder, Call, Directive, Result, SchemaBinder, Validation, Validator};
use sealight_rules::{RuleSet, message_keys};
use sealight_sdl::Fault;

use super::{
    checker::{self, Checker},
    custom_rule::CustomRule,
    list_depth, places,
};

use crate::uses;

macro_rules! definition {
    ($description:literal, $name:literal) => {
        concat!(
            $description,
            " directive @",
            $name,
            r#"(
              "Laravel's rules, or registered ones, one in each string."
              apply: [String!]!
              "What messages call the argument."
              attribute: String
              "Messages in place of the usual ones."
              messages: [RulesMessage!]
            ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION

            input RulesMessage {
              "The rule's name." rule: String!
              "The message, which can have placeholders such as `:attribute`." message: String!
            }"#
        )
    };
}

#[derive(PartialEq)]
pub(crate) enum Rules {
    ForEach,
    ForList,
}

#[derive(serde::Deserialize)]
struct Args {
    apply: Vec<String>,
    attribute: Option<String>,
    messages: Option<Vec<Message>>,
}

#[derive(serde::Deserialize)]
struct Message {
    rule: String,
    message: String,
}

impl Directive for Rules {
    fn definition(&self) -> &str {
        match self {
            Self::ForEach => definition!(r#""Validates an argument, or each item if it is a list.""#, "rules"),
            Self::ForList => definition!(r#""Validates a list as a whole.""#, "rulesForArray"),
        }
    }

    fn bind_schema(&self, schema: &mut SchemaBinder<'_>) -> Result<(), Fault> {
        let known = || message_keys().map(|(key, _)| key as &str).chain(schema.registry().names::<CustomRule>());
        for key in schema.settings().validation.messages.keys().filter(|_| *self == Self::ForEach) {
            if !key.starts_with("attributes.") && known().all(|known| known != key) {
                schema.report(
                    Fault::new(format!("`validation.messages` names no rule with `{key}`")).suggest(key, known()),
                );
            }
        }
        Ok(())
    }

    /// Repeated uses are one set, so that `bail` and `nullable` hold for all of them. The first speaks for the others.
    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        let (own, definition) = (argument.directive(), argument.definition());
        let uses: Vec<_> = definition.directives.iter().filter(|it| it.name == own.name && !it.faulty).collect();
        if uses.first().is_none_or(|first| !std::ptr::eq(*first, own)) {
            return Ok(());
        }
        let args = uses.iter().map(|it| it.parse()).collect::<Result<Vec<Args>, _>>()?;
        let apply: Vec<_> = args.iter().flat_map(|it| it.apply.clone()).collect();
        let Some(mut rules) = checker::parse(argument, &apply, own.span_of("apply")) else { return Ok(()) };
        checker::check_siblings(&rules, &definition.name, argument.siblings())?;
        if *self == Self::ForList {
            rules = rules.for_list();
        }
        for Args { attribute, messages, .. } in args {
            rules = attribute.into_iter().fold(rules, RuleSet::attribute);
            for Message { rule, message } in messages.into_iter().flatten() {
                rules = rules
                    .message(&rule, message)
                    .map_err(|it| Fault::new(it.to_string()).at(own.span_of("messages")))?;
            }
        }
        let renamed = uses::renamed(&definition.directives);
        let mut checker = Checker::bind(argument, rules, &[&definition.name, renamed.unwrap_or(&definition.name)])?;
        for sibling in argument.siblings().iter().filter(|sibling| sibling.name != definition.name) {
            let shown = sibling
                .directives
                .iter()
                .filter(|it| it.name == "rules" || it.name == "rulesForArray")
                .find_map(|it| it.text("attribute"));
            checker.names.extend(shown.map(|shown| (sibling.name.to_string(), shown.to_owned())));
        }
        let depth = if *self == Self::ForEach { list_depth(&definition.ty) } else { 0 };
        argument.async_validate(Applied { checker, depth });
        Ok(())
    }
}

struct Applied {
    checker: Checker,
    depth: usize,
}

impl Validator for Applied {
    async fn validate(&self, call: &Call, validation: &mut Validation<'_>) -> Result<()> {
        let paths = places(validation, self.depth);
        self.checker.check(call, validation, &paths).await
    }
}
