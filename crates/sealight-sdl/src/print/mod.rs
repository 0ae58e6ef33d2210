//! The schema that clients see, as SDL.

mod literal;
#[cfg(test)]
mod tests;

pub(crate) use literal::Literal;
pub use literal::quote;

use crate::{
    ConstValue, DirectiveUse, Document, FieldDef, InputDef, Name, TypeDef,
    check::standard::{DEFAULT_REASON, STANDARD},
};

const INDENT: &str = "  ";
/// A field that would be wider than this gets a line for each argument.
const WIDTH: usize = 100;

/// Writes the types in their order, with descriptions and defaults.
///
/// Of the directives only uses of `@deprecated`, `@specifiedBy` and `@oneOf` remain. There is a `schema` block only if
/// a root has an unusual name.
pub fn print(document: &Document) -> String {
    let blocks: Vec<_> = schema(document).into_iter().chain(document.types.values().map(type_def)).collect();
    blocks.join("\n")
}

fn schema(document: &Document) -> Option<String> {
    let roots = [
        ("query", document.query_name(), "Query"),
        ("mutation", document.mutation_name(), "Mutation"),
        ("subscription", document.subscription_name(), "Subscription"),
    ];
    let roots = roots.iter().filter(|(_, name, _)| document.types.contains_key(*name));
    roots.clone().any(|(_, name, usual)| name != usual).then(|| {
        let lines: String = roots.map(|(operation, name, _)| format!("{INDENT}{operation}: {name}\n")).collect();
        format!("{}schema {{\n{lines}}}\n", description(&document.schema.description, ""))
    })
}

fn type_def(ty: &TypeDef) -> String {
    let head = format!(
        "{}{} {}{}{}{}",
        description(&ty.description, ""),
        ty.kind.keyword(),
        ty.name,
        names(" implements ", &ty.interfaces, " & "),
        directives(&ty.directives),
        names(" = ", &ty.members, " | "),
    );
    let values = ty.values.iter().map(|value| {
        format!("{}{INDENT}{}{}\n", description(&value.description, INDENT), value.name, directives(&value.directives))
    });
    let inputs = ty.inputs.iter().map(|it| input_line(it, INDENT));
    let body: String = ty.fields.iter().map(field).chain(inputs).chain(values).collect();
    if body.is_empty() { format!("{head}\n") } else { format!("{head} {{\n{body}}}\n") }
}

fn names(lead: &str, names: &[Name], separator: &str) -> String {
    let names: Vec<_> = names.iter().map(Name::as_str).collect();
    if names.is_empty() { String::new() } else { format!("{lead}{}", names.join(separator)) }
}

fn field(field: &FieldDef) -> String {
    let FieldDef { name, ty, arguments, .. } = field;
    let line = |arguments: &str| format!("{INDENT}{name}{arguments}: {ty}{}\n", directives(&field.directives));
    let mut text = line(&parenthesised(arguments.iter().map(input)));
    if arguments.iter().any(|it| it.description.is_some()) || (text.len() > WIDTH && !arguments.is_empty()) {
        let lines: String = arguments.iter().map(|it| input_line(it, &INDENT.repeat(2))).collect();
        text = line(&format!("(\n{lines}{INDENT})"));
    }
    description(&field.description, INDENT) + &text
}

fn input_line(it: &InputDef, indent: &str) -> String {
    format!("{}{indent}{}\n", description(&it.description, indent), input(it))
}

fn input(input: &InputDef) -> String {
    let default = input.default.as_ref().map(|value| format!(" = {}", Literal(value))).unwrap_or_default();
    format!("{}: {}{default}{}", input.name, input.ty, directives(&input.directives))
}

fn directives(directives: &[DirectiveUse]) -> String {
    let public = directives.iter().filter(|it| STANDARD.directives.contains_key(it.name.as_str()));
    let implied = |value: &ConstValue| matches!(value, ConstValue::String(reason) if reason == DEFAULT_REASON);
    let print = |directive: &DirectiveUse| {
        let written = directive.arguments.iter().filter(|(name, value)| !(name == "reason" && implied(value)));
        let arguments = written.map(|(name, value)| format!("{name}: {}", Literal(value)));
        format!(" @{}{}", directive.name, parenthesised(arguments))
    };
    public.map(print).collect()
}

fn parenthesised(items: impl Iterator<Item = String>) -> String {
    let items: Vec<_> = items.collect();
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}

fn description(description: &Option<String>, indent: &str) -> String {
    match description {
        None => String::new(),
        Some(text) if suits_block_string(text) => {
            let line = |line: &str| if line.is_empty() { "\n".to_owned() } else { format!("{indent}{line}\n") };
            format!("{indent}\"\"\"\n{}{indent}\"\"\"\n", text.lines().map(line).collect::<String>())
        }
        Some(text) => format!("{indent}{}\n", quote(text)),
    }
}

/// Whether the text reads better as a block string, and would come back unchanged from one.
fn suits_block_string(text: &str) -> bool {
    let is_blank = |line: Option<&str>| line.is_none_or(|line| line.trim().is_empty());
    text.contains(['\n', '"'])
        && !text.contains(r#"""""#)
        && !text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t'))
        && !is_blank(text.split('\n').next())
        && !is_blank(text.split('\n').next_back())
        && text.lines().any(|line| line.starts_with(|c| !matches!(c, ' ' | '\t')))
}
