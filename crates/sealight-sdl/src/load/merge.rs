//! Definitions and extensions, in any order, to one document.

use std::collections::HashMap;

use indexmap::{IndexMap, map::Entry};

use crate::{Document, Fault, Faults, Name, STANDARD_SCALARS, SchemaDef, Span, TypeDef, TypeKind, parse::Definition};

pub(super) fn merge(definitions: Vec<Definition>, faults: &mut Faults) -> Document {
    let mut document = Document::default();
    let mut schema_block = None;
    let (mut schema_extensions, mut extensions) = (Vec::new(), Vec::new());
    for definition in definitions {
        match definition {
            Definition::Schema { schema, extends: true, .. } => schema_extensions.push(schema),
            Definition::Schema { schema, span, .. } => match schema_block {
                Some(first) => faults.push(twice("the `schema` block", span, first).help("write `extend schema`")),
                None => (document.schema, schema_block) = (schema, Some(span)),
            },
            Definition::Type { ty, extends: true } => extensions.push(ty),
            Definition::Type { ty, .. } if restates_standard_scalar(&ty) => {}
            Definition::Type { ty, .. } => faults.extend(define(&mut document.types, ty, |it| &it.name, "").err()),
            Definition::Directive(it) => faults.extend(define(&mut document.directives, it, |it| &it.name, "@").err()),
        }
    }
    for extension in schema_extensions {
        extend_schema(&mut document.schema, extension, faults);
    }
    let mut blocks = HashMap::new();
    for extension in extensions {
        let block = blocks.entry(extension.name.to_string()).or_insert(0);
        *block += 1;
        faults.extend(extend_type(&mut document, extension, *block).err());
    }
    document
}

fn restates_standard_scalar(ty: &TypeDef) -> bool {
    ty.kind == TypeKind::Scalar && ty.directives.is_empty() && STANDARD_SCALARS.contains(&ty.name.as_str())
}

fn define<T>(defined: &mut IndexMap<String, T>, item: T, name: fn(&T) -> &Name, sigil: &str) -> Result<(), Fault> {
    match defined.entry(name(&item).to_string()) {
        Entry::Occupied(first) => {
            Err(twice(&format!("`{sigil}{}`", first.key()), name(&item).span(), name(first.get()).span()))
        }
        Entry::Vacant(entry) => {
            entry.insert(item);
            Ok(())
        }
    }
}

fn twice(what: &str, second: Span, first: Span) -> Fault {
    Fault::new(format!("{what} is defined twice")).at(second).note_at(first, "first defined here")
}

fn extend_schema(schema: &mut SchemaDef, extension: SchemaDef, faults: &mut Faults) {
    let roots = [
        ("query", &mut schema.query, extension.query),
        ("mutation", &mut schema.mutation, extension.mutation),
        ("subscription", &mut schema.subscription, extension.subscription),
    ];
    for (operation, root, added) in roots {
        match (&root, added) {
            (Some(first), Some(added)) => {
                faults.push(twice(&format!("the {operation} root"), added.span(), first.span()))
            }
            (None, added) => *root = added,
            (Some(_), None) => {}
        }
    }
    schema.directives.extend(extension.directives);
}

fn extend_type(document: &mut Document, mut extension: TypeDef, block: usize) -> Result<(), Fault> {
    let name = &extension.name;
    let roots = [document.query_name(), document.mutation_name(), document.subscription_name()];
    if extension.kind == TypeKind::Object && roots.contains(&name.as_str()) {
        document.types.entry(name.to_string()).or_insert_with(|| TypeDef::new(name.clone(), TypeKind::Object));
    }
    let refuse = |reason: &str| Fault::new(format!("cannot extend `{name}`: {reason}")).at(name.span());
    let Some(ty) = document.types.get_mut(name.as_str()) else {
        return Err(match document.kind_of(name) {
            Some(_) => refuse("it is a standard scalar"),
            None => refuse("it is not defined").suggest(name, document.types.keys()),
        });
    };
    if ty.kind != extension.kind {
        return Err(refuse(&format!("it is {}, not {}", ty.kind.noun(), extension.kind.noun()))
            .note_at(ty.name.span(), "defined here")
            .help(format!("write `extend {} {name}`", ty.kind.keyword())));
    }
    extension.fields.iter_mut().for_each(|field| field.block = block);
    extension.directives.iter_mut().for_each(|directive| directive.block = block);
    ty.directives.extend(extension.directives);
    ty.fields.extend(extension.fields);
    ty.interfaces.extend(extension.interfaces);
    ty.members.extend(extension.members);
    ty.values.extend(extension.values);
    ty.inputs.extend(extension.inputs);
    Ok(())
}
