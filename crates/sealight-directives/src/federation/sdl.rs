//! The schema as composition wants it.

use std::collections::BTreeSet;

use sealight_sdl::{ConstValue, DirectiveUse, Document, Faults, InputDef, Name, Sources, TypeDef, print_with};

use super::{IMPORTABLE, compose::composed, each_place, has, link};

const OWN_TYPES: [&str; 3] = ["_Any", "_Entity", "_Service"];
const OWN_FIELDS: [&str; 2] = ["_entities", "_service"];
/// Every subgraph that paginates has these, so composition would refuse the second.
const SHARED_TYPES: [&str; 3] = ["PageInfo", "PaginatorInfo", "SimplePaginatorInfo"];

/// The client's schema with federation's directives and the composed ones, unless it is no subgraph.
pub fn subgraph_sdl(document: &Document, definitions: &Document) -> Option<String> {
    let root = document.query_name();
    document.types.get(root)?.field("_service")?;
    let mut subgraph = document.clone();
    subgraph.types.get_mut(root)?.fields.retain(|field| !OWN_FIELDS.contains(&field.name.as_str()));
    subgraph.types.retain(|name, ty| !OWN_TYPES.contains(&name.as_str()) && (name != root || !ty.fields.is_empty()));

    let composed: Vec<_> = composed(document).map(|(name, _)| name).collect();
    subgraph.directives.retain(|name, _| composed.contains(&name.as_str()));
    for (name, definition) in composed.iter().filter_map(|name| definitions.directives.get_key_value(*name)) {
        subgraph.directives.insert(name.clone(), definition.clone());
        add_input_types(&mut subgraph, &definition.arguments, definitions);
    }

    // Composition does not know this standard directive unless it is defined.
    if subgraph.types.values().any(TypeDef::is_one_of) {
        let one_of = Sources::default().add("one_of", "directive @oneOf on INPUT_OBJECT", &mut Faults::default());
        subgraph.directives.extend(one_of.directives);
    }

    let is_linked = document.schema.directives.iter().any(link::is_federation);
    for ty in subgraph.types.values_mut() {
        merge_blocks(ty);
        if is_linked && SHARED_TYPES.contains(&ty.name.as_str()) && !has(&ty.directives, "shareable") {
            ty.fields.iter_mut().for_each(|field| field.directives.retain(|it| it.name != "shareable"));
            ty.directives.push(DirectiveUse::new(Name::new("shareable", ty.name.span())));
        }
        // Federation 1 does not know the argument.
        for key in ty.directives.iter_mut().filter(|it| it.name == "key") {
            key.arguments.retain(|(name, value)| name != "resolvable" || *value == ConstValue::Boolean(false));
        }
    }
    import_what_is_used(&mut subgraph);
    let keep = |name: &str| name == "link" || IMPORTABLE.contains(&name) || subgraph.directives.contains_key(name);
    Some(print_with(&subgraph, &keep))
}

fn add_input_types(subgraph: &mut Document, inputs: &[InputDef], definitions: &Document) {
    for ty in inputs.iter().filter_map(|input| definitions.types.get(input.ty.name().as_str())) {
        if !subgraph.types.contains_key(ty.name.as_str()) {
            subgraph.types.insert(ty.name.to_string(), ty.clone());
            add_input_types(subgraph, &ty.inputs, definitions);
        }
    }
}

/// A type is printed as one block, so what covered only one of its blocks moves to the fields of that.
fn merge_blocks(ty: &mut TypeDef) {
    let mut kept: Vec<DirectiveUse> = Vec::new();
    for directive in std::mem::take(&mut ty.directives) {
        let covers_its_block = directive.name == "shareable" || directive.name == "external";
        if covers_its_block && ty.fields.iter().any(|field| field.block != directive.block) {
            for field in ty.fields.iter_mut().filter(|field| field.block == directive.block) {
                field.directives.retain(|it| it.name != directive.name);
                field.directives.push(directive.clone());
            }
        } else if !kept.iter().any(|it| it.name == directive.name && it.arguments == directive.arguments) {
            kept.push(directive);
        }
    }
    ty.directives = kept;
}

/// Directives are printed without a prefix, which composition accepts only for imported ones.
fn import_what_is_used(subgraph: &mut Document) {
    let mut used = BTreeSet::new();
    each_place(subgraph, |directives| {
        used.extend(directives.iter().filter(|it| IMPORTABLE.contains(&&*it.name)).map(|it| format!("@{}", it.name)));
    });
    let Some(link) = subgraph.schema.directives.iter_mut().find(|it| link::is_federation(it)) else { return };
    let mut imports = link::imports(link).to_vec();
    used.retain(|name| imports.iter().all(|import| link::imported_name(import) != Some(name)));
    if !used.is_empty() {
        imports.extend(used.into_iter().map(ConstValue::String));
        link.arguments.retain(|(name, _)| name != "import");
        link.arguments.push((Name::new("import", link.name.span()), ConstValue::List(imports)));
    }
}
