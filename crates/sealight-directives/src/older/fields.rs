//! Older spellings on output fields.

use sealight_sdl::{ConstValue, DirectiveUse, FieldDef, InputDef, Name};

use super::{beside, rename_argument, symbol, take_argument};

/// Directives that prepare a value without saying what it is for.
const PREPARING: [&str; 6] = ["globalId", "rename", "rules", "rulesForArray", "trim", "deprecated"];

pub(super) fn update(field: &mut FieldDef, input_types: &[Name]) {
    for directive in &mut field.directives {
        match directive.name.to_string().as_str() {
            "auth" => rename_argument(directive, "guard", "guards"),
            "create" | "update" | "upsert"
                if take_argument(directive, "flatten") == Some(ConstValue::Boolean(true)) =>
            {
                let mut inputs = field.arguments.iter_mut().filter(|it| input_types.contains(it.ty.name()));
                inputs.next().into_iter().for_each(|input| add(input, beside(directive, "spread", [])));
            }
            "delete" | "forceDelete" | "restore" => key_argument(directive, &mut field.arguments),
            "paginate" | "hasMany" | "belongsToMany" | "morphMany" | "morphToMany" | "hasManyThrough" => {
                page_style(directive)
            }
            _ => {}
        }
    }
    whole_input(field, input_types);
}

fn add(input: &mut InputDef, directive: DirectiveUse) {
    if input.directives.iter().all(|it| it.name != directive.name) {
        input.directives.push(directive);
    }
}

/// A lone argument without a filter is the key.
fn key_argument(directive: &mut DirectiveUse, arguments: &mut [InputDef]) {
    let is_global = take_argument(directive, "globalId") == Some(ConstValue::Boolean(true));
    let [key] = arguments else { return };
    let is_key = key.ty.name() == "ID" || key.name == "id" || key.name == "ids";
    if is_key && key.directives.iter().all(|it| PREPARING.contains(&it.name.as_str())) {
        add(key, beside(directive, "whereKey", []));
    }
    if is_global {
        add(key, beside(directive, "globalId", [("decode", symbol("ID"))]));
    }
}

fn page_style(directive: &mut DirectiveUse) {
    for (_, value) in directive.arguments.iter_mut().filter(|(name, _)| name == "type") {
        if let ConstValue::String(style) = value {
            *value = symbol(match style.to_uppercase().as_str() {
                "DEFAULT" => "PAGINATOR",
                "RELAY" => "CONNECTION",
                other => other,
            });
        }
    }
}

/// `@inject` used to come before the input was spread, so its name began with the input's. That also shows that a
/// lone `input` is meant to be spread.
fn whole_input(field: &mut FieldDef, input_types: &[Name]) {
    let write = field.directives.iter().find(|it| ["create", "update", "upsert"].contains(&it.name.as_str())).cloned();
    let is_whole = |it: &&mut InputDef| it.name == "input" && !it.ty.is_list() && input_types.contains(it.ty.name());
    let (Some(write), Some(input)) = (write, field.arguments.iter_mut().find(is_whole)) else { return };
    for (name, value) in field.directives.iter_mut().filter(|it| it.name == "inject").flat_map(|it| &mut it.arguments) {
        if let (true, ConstValue::String(path)) = (name == "name", value)
            && let Some(inner) = path.strip_prefix("input.")
        {
            *path = inner.to_owned();
            add(input, beside(&write, "spread", []));
        }
    }
}
