//! Older spellings on arguments and input fields.

use sealight_sdl::{ConstValue, DirectiveUse, InputDef, Name, ValueName};

use super::beside;

pub(super) fn update(input: &mut InputDef) {
    for directive in &mut input.directives {
        if directive.name == "rules" || directive.name == "rulesForArray" {
            list_messages(directive);
        }
    }
}

/// `{max: "…"}` becomes `[{rule: "max", message: "…"}]`.
fn list_messages(directive: &mut DirectiveUse) {
    let entry = |(rule, message): (&ValueName, &ConstValue)| {
        let fields = [("rule", ConstValue::String(rule.to_string())), ("message", message.clone())];
        ConstValue::Object(fields.into_iter().map(|(name, value)| (ValueName::new(name), value)).collect())
    };
    for (_, value) in directive.arguments.iter_mut().filter(|(name, _)| name == "messages") {
        if let ConstValue::Object(messages) = value
            && !messages.contains_key("rule")
        {
            *value = ConstValue::List(messages.iter().map(entry).collect());
        }
    }
}

/// Two arguments with the same `key` are the bounds of one range, the lower first.
pub(super) fn pair_bounds(arguments: &mut [InputDef], input_types: &[Name]) {
    let is_range = |it: &&DirectiveUse| it.name == "whereBetween" || it.name == "whereNotBetween";
    let range = |input: &InputDef| {
        let directive = input
            .directives
            .iter()
            .find(is_range)
            .filter(|_| !input.ty.is_list() && !input_types.contains(input.ty.name()))?;
        Some((directive.name.to_string(), directive.argument("key")?.clone()))
    };
    for lower in 0..arguments.len() {
        let Some(own) = range(&arguments[lower]) else { continue };
        let others: Vec<_> = (0..arguments.len()).filter(|at| range(&arguments[*at]).as_ref() == Some(&own)).collect();
        let Some(upper) = others.get(1).copied().filter(|_| others.len() == 2 && others[0] == lower) else { continue };
        let upper_name = ConstValue::String(arguments[upper].name.to_string());
        arguments[upper].directives.retain(|it| it.name != own.0);
        for directive in arguments[lower].directives.iter_mut().filter(|it| it.name == own.0) {
            *directive = beside(directive, &own.0, [("key", own.1.clone()), ("upTo", upper_name.clone())]);
        }
    }
}
