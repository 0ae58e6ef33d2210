use sealight_core::{Directive, Settings};
use sealight_sdl::{ConstValue, DirectiveUse, Document};

/// The arguments in which directives name code.
const NAMES_OF_CODE: [&str; 7] =
    ["resolver", "builder", "method", "class", "dispatch", "handler", "complexityResolver"];

pub(crate) struct Namespace;

impl Directive for Namespace {
    fn definition(&self) -> &str {
        r#""""
        Puts a prefix and a backslash before the names of code in other directives, as in `@namespace(field: "App\\Blog")`.
        Each argument is named like the directive that it is for. On a type or an extension, it covers that block.
        """
        directive @namespace repeatable on FIELD_DEFINITION | OBJECT"#
    }

    /// No definition can list its arguments, so it does its work and loses them before they are checked.
    fn prepare(&self, document: &mut Document, _: &Settings) {
        for ty in document.types.values_mut() {
            let of_type = take_prefixes(&mut ty.directives);
            for field in &mut ty.fields {
                let mut prefixes = take_prefixes(&mut field.directives);
                prefixes.extend(of_type.iter().filter(|it| it.block == field.block).cloned());
                let of_arguments = field.arguments.iter_mut().flat_map(|it| &mut it.directives);
                for directive in field.directives.iter_mut().chain(of_arguments) {
                    if let Some(ConstValue::String(prefix)) =
                        prefixes.iter().find_map(|it| it.argument(&directive.name))
                    {
                        qualify(directive, prefix);
                    }
                }
            }
        }
    }
}

fn take_prefixes(uses: &mut [DirectiveUse]) -> Vec<DirectiveUse> {
    let take = |own: &mut DirectiveUse| {
        let whole = own.clone();
        own.arguments.retain(|(_, value)| !matches!(value, ConstValue::String(_)));
        whole
    };
    uses.iter_mut().filter(|it| it.name == "namespace").map(take).collect()
}

fn qualify(directive: &mut DirectiveUse, prefix: &str) {
    for (argument, value) in &mut directive.arguments {
        if let (true, ConstValue::String(name)) = (NAMES_OF_CODE.contains(&argument.as_str()), value) {
            *name = format!("{}\\{name}", prefix.trim_end_matches('\\'));
        }
    }
}
