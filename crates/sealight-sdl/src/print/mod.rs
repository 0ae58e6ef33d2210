//! A document as SDL.

mod definitions;
mod literal;
#[cfg(test)]
mod tests;

pub use definitions::print_definitions;
pub(crate) use literal::Literal;
pub use literal::quote;

use crate::{
    ConstValue, DirectiveUse, Document, FieldDef, InputDef, Name, TypeDef,
    check::standard::{DEFAULT_REASON, STANDARD},
};

const INDENT: &str = "  ";
/// A field that would be wider than this gets a line for each argument.
const WIDTH: usize = 100;

type Keep<'k> = &'k dyn Fn(&str) -> bool;

/// Writes the types in their order, with descriptions and defaults.
///
/// Of the directives only uses of `@deprecated`, `@specifiedBy` and `@oneOf` remain. There is a `schema` block only if
/// a root has an unusual name.
pub fn print(document: &Document) -> String {
    print_with(document, &|_| false)
}

/// Like [`print()`], but also with the definitions and uses of the directives whose names `keep` accepts.
pub fn print_with(document: &Document, keep: Keep<'_>) -> String {
    let on_schema = uses(&document.schema.directives, keep);
    let extension = (!on_schema.is_empty()).then(|| {
        format!("extend schema\n{}", on_schema.iter().map(|it| format!("{INDENT}{it}\n")).collect::<String>())
    });
    let definitions = document.directives.values().filter(|it| keep(&it.name));
    let blocks: Vec<_> = (schema(document).into_iter().chain(extension))
        .chain(definitions.map(|it| definitions::directive_def(it, keep)))
        .chain(document.types.values().map(|ty| type_def(ty, keep)))
        .collect();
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

fn type_def(ty: &TypeDef, keep: Keep<'_>) -> String {
    let head = format!(
        "{}{} {}{}{}{}",
        description(&ty.description, ""),
        ty.kind.keyword(),
        ty.name,
        names(" implements ", &ty.interfaces, " & "),
        directives(&ty.directives, keep),
        names(" = ", &ty.members, " | "),
    );
    let values = ty.values.iter().map(|value| {
        format!(
            "{}{INDENT}{}{}\n",
            description(&value.description, INDENT),
            value.name,
            directives(&value.directives, keep)
        )
    });
    let inputs = ty.inputs.iter().map(|it| input_line(it, INDENT, keep));
    let body: String = ty.fields.iter().map(|it| field(it, keep)).chain(inputs).chain(values).collect();
    if body.is_empty() { format!("{head}\n") } else { format!("{head} {{\n{body}}}\n") }
}

fn names(lead: &str, names: &[Name], separator: &str) -> String {
    let names: Vec<_> = names.iter().map(Name::as_str).collect();
    if names.is_empty() { String::new() } else { format!("{lead}{}", names.join(separator)) }
}

fn field(field: &FieldDef, keep: Keep<'_>) -> String {
    let FieldDef { name, ty, arguments, .. } = field;
    let tail = format!(": {ty}{}", directives(&field.directives, keep));
    description(&field.description, INDENT) + &signature(INDENT, name, arguments, &tail, keep)
}

/// A line with arguments between `head` and `tail`, or several if they are wide or have descriptions.
fn signature(indent: &str, head: &str, arguments: &[InputDef], tail: &str, keep: Keep<'_>) -> String {
    let line = |arguments: &str| format!("{indent}{head}{arguments}{tail}\n");
    let text = line(&parenthesised(arguments.iter().map(|it| input(it, keep))));
    if arguments.iter().any(|it| it.description.is_some()) || (text.len() > WIDTH && !arguments.is_empty()) {
        let lines: String = arguments.iter().map(|it| input_line(it, &format!("{indent}{INDENT}"), keep)).collect();
        return line(&format!("(\n{lines}{indent})"));
    }
    text
}

fn input_line(it: &InputDef, indent: &str, keep: Keep<'_>) -> String {
    format!("{}{indent}{}\n", description(&it.description, indent), input(it, keep))
}

fn input(input: &InputDef, keep: Keep<'_>) -> String {
    let default = input.default.as_ref().map(|value| format!(" = {}", Literal(value))).unwrap_or_default();
    format!("{}: {}{default}{}", input.name, input.ty, directives(&input.directives, keep))
}

fn directives(directives: &[DirectiveUse], keep: Keep<'_>) -> String {
    uses(directives, keep).iter().map(|it| format!(" {it}")).collect()
}

fn uses(directives: &[DirectiveUse], keep: Keep<'_>) -> Vec<String> {
    let public = directives.iter().filter(|it| STANDARD.directives.contains_key(it.name.as_str()) || keep(&it.name));
    let implied = |value: &ConstValue| matches!(value, ConstValue::String(reason) if reason == DEFAULT_REASON);
    let print = |directive: &DirectiveUse| {
        let written =
            directive.arguments.iter().filter(|(_, value)| !(directive.name == "deprecated" && implied(value)));
        let arguments = written.map(|(name, value)| format!("{name}: {}", Literal(value)));
        format!("@{}{}", directive.name, parenthesised(arguments))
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
