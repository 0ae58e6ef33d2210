//! The spellings of Lighthouse 3, rewritten to today's before anything is checked.

mod arguments;
mod fields;

use sealight_core::{Directive, Settings};
use sealight_sdl::{ConstValue, DirectiveUse, Document, Name};

/// `@group` is the only older directive without a successor of its own, so it speaks for all older spellings.
pub(crate) struct OlderSpellings;

impl Directive for OlderSpellings {
    fn definition(&self) -> &str {
        r#""The older form of `@middleware` and `@namespace` on a type or an extension."
        directive @group(
          "The `checks` of `@middleware`." middleware: [String!]
          "The prefix for the names in `@field` and `@complexity`." namespace: String
        ) repeatable on OBJECT"#
    }

    fn prepare(&self, document: &mut Document, _: &Settings) {
        let inputs: Vec<_> =
            document.types.values().filter(|ty| !ty.inputs.is_empty()).map(|ty| ty.name.clone()).collect();
        for ty in document.types.values_mut() {
            on_type(&mut ty.directives);
            ty.inputs.iter_mut().for_each(arguments::update);
            for field in &mut ty.fields {
                fields::update(field, &inputs);
                field.arguments.iter_mut().for_each(arguments::update);
                arguments::pair_bounds(&mut field.arguments, &inputs);
            }
        }
    }
}

fn on_type(uses: &mut Vec<DirectiveUse>) {
    let mut added = Vec::new();
    for directive in uses.iter_mut() {
        match directive.name.as_str() {
            "model" if directive.arguments.is_empty() => directive.name = Name::new("node", directive.name.span()),
            "interface" | "union" => rename_argument(directive, "resolver", "resolveType"),
            // Here the id says which type a node has.
            "node" => drop(take_argument(directive, "typeResolver")),
            "group" => {
                if let Some(checks) = take_argument(directive, "middleware") {
                    added.push(beside(directive, "middleware", [("checks", checks)]));
                }
                if let Some(prefix) = take_argument(directive, "namespace") {
                    added.push(beside(directive, "namespace", [("field", prefix.clone()), ("complexity", prefix)]));
                }
            }
            _ => {}
        }
    }
    uses.extend(added);
}

/// A new use, whose faults are shown at the one that it stands in for.
fn beside<const N: usize>(older: &DirectiveUse, name: &str, arguments: [(&str, ConstValue); N]) -> DirectiveUse {
    let mut new = crate::uses::directive(name, older.name.span(), arguments);
    new.block = older.block;
    new
}

fn take_argument(directive: &mut DirectiveUse, name: &str) -> Option<ConstValue> {
    let at = directive.arguments.iter().position(|(own, _)| own == name)?;
    Some(directive.arguments.remove(at).1)
}

fn rename_argument(directive: &mut DirectiveUse, older: &str, newer: &str) {
    for (name, _) in directive.arguments.iter_mut().filter(|(name, _)| name == older) {
        *name = Name::new(newer, name.span());
    }
}

fn symbol(name: &str) -> ConstValue {
    ConstValue::Enum(sealight_sdl::ValueName::new(name))
}
