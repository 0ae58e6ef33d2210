//! Input types of which no finite value exists: circles of non-null fields, and circles of defaults.

use std::collections::HashMap;

use crate::{ConstValue, Document, Fault, Faults, InputDef, TypeDef};

pub(super) fn check(document: &Document, faults: &mut Faults) {
    non_null_fields(document, faults);
    defaults(document, faults);
}

fn non_null_fields(document: &Document, faults: &mut Faults) {
    let edges = |ty| {
        let ty: &TypeDef = ty;
        let unavoidable = ty.inputs.iter().filter(|field| field.ty.is_non_null() && !field.ty.is_list());
        unavoidable.filter_map(|it| Some((document.types.get_index_of(it.ty.name().as_str())?, (ty, it)))).collect()
    };
    for (ty, field) in closing_edges(document.types.values().map(edges).collect()) {
        let message = format!("`{}.{}` closes a circle of non-null input fields", ty.name, field.name);
        let advice = "no value could ever be complete: make one of the fields nullable, or a list";
        faults.push(Fault::new(message).at(field.name.span()).help(advice));
    }
}

fn defaults(document: &Document, faults: &mut Faults) {
    let fields = document.types.values().flat_map(|ty| ty.inputs.iter().map(move |field| (ty, field)));
    let nodes: Vec<_> = fields.filter_map(|(ty, field)| Some((ty, field, field.default.as_ref()?))).collect();
    let numbers: HashMap<_, _> = nodes.iter().enumerate().map(|(number, (ty, it, _))| (key(ty, it), number)).collect();
    let edges = |&(ty, field, default)| {
        let mut omitted = Vec::new();
        omitted_fields(document, field, default, &mut omitted);
        omitted.iter().filter_map(|key| Some((*numbers.get(key)?, (ty, field)))).collect()
    };
    for (ty, field) in closing_edges(nodes.iter().map(edges).collect()) {
        let (owner, name) = key(ty, field);
        let message = format!("the default of `{owner}.{name}` contains itself, through the fields that it leaves out");
        faults.push(Fault::new(message).at(field.name.span()).help("give one of those fields a value, such as `null`"));
    }
}

type Key<'a> = (&'a str, &'a str);

fn key<'a>(ty: &'a TypeDef, field: &'a InputDef) -> Key<'a> {
    (&ty.name, &field.name)
}

/// Collects the input fields that a value for `field` leaves to their defaults.
fn omitted_fields<'a>(document: &'a Document, field: &InputDef, value: &ConstValue, omitted: &mut Vec<Key<'a>>) {
    match (value, document.types.get(field.ty.name().as_str())) {
        (ConstValue::List(items), _) => items.iter().for_each(|item| omitted_fields(document, field, item, omitted)),
        (ConstValue::Object(given), Some(ty)) => {
            for inner in &ty.inputs {
                match given.get(inner.name.as_str()) {
                    Some(value) => omitted_fields(document, inner, value, omitted),
                    None => omitted.push(key(ty, inner)),
                }
            }
        }
        _ => {}
    }
}

/// The labels of the edges that close a circle, given each node's edges as `(target, label)`.
///
/// The search keeps its own stack, because a chain of types may be longer than the call stack is deep.
fn closing_edges<Label>(graph: Vec<Vec<(usize, Label)>>) -> Vec<Label> {
    let mut unexplored: Vec<_> = graph.into_iter().map(Vec::into_iter).collect();
    let mut on_path = vec![false; unexplored.len()];
    let mut closing = Vec::new();
    for start in 0..unexplored.len() {
        let mut path = vec![start];
        while let Some(&node) = path.last() {
            let edge = unexplored[node].next();
            on_path[node] = edge.is_some();
            match edge {
                Some((target, label)) if on_path[target] => closing.push(label),
                Some((target, _)) => path.push(target),
                None => drop(path.pop()),
            }
        }
    }
    closing
}
