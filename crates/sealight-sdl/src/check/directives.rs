//! Each use of a directive against its definition.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::{
    literals::Coercion,
    locations::{each_place, in_words, noun},
    standard::STANDARD,
};
use crate::{
    DirectiveDef, DirectiveLocation, DirectiveUse, Document, Fault, Faults, InputDef, Name, TypeDef, TypeKind,
};

/// Checks every use of a directive that is not yet `faulty`, and marks those that fail.
///
/// Directives and the types of their arguments are looked up in `definitions`, then in the document itself.
/// `@deprecated`, `@specifiedBy` and `@oneOf` are always known. Arguments are normalised in place: defaults are filled
/// in, also inside input objects, and a lone value that stands for a list is wrapped. A second run changes nothing.
pub fn check_directives(document: &mut Document, definitions: &Document, faults: &mut Faults) {
    check(document, definitions, faults, true);
}

/// Like [`check_directives`], without the uses that are `rewritten`, and so have been checked before.
pub fn check_new_directives(document: &mut Document, definitions: &Document, faults: &mut Faults) {
    check(document, definitions, faults, false);
}

fn check(document: &mut Document, definitions: &Document, faults: &mut Faults, checks_rewritten: bool) {
    // A copy of what the look-ups need, since the document changes while they run.
    let is_input = |ty: &TypeDef| matches!(ty.kind, TypeKind::Enum | TypeKind::Input);
    let types = document.types.iter().filter(|(_, ty)| is_input(ty)).map(|(name, ty)| (name.clone(), ty.clone()));
    let own = Document { types: types.collect(), directives: document.directives.clone(), ..Document::default() };
    let checker = Checker {
        directives: [&definitions.directives, &own.directives, &STANDARD.directives],
        types: [&definitions.types, &own.types],
        checks_rewritten,
    };
    each_place(document, &mut |location, uses| checker.place(location, uses, faults));
}

struct Checker<'a> {
    directives: [&'a IndexMap<String, DirectiveDef>; 3],
    types: [&'a IndexMap<String, TypeDef>; 2],
    checks_rewritten: bool,
}

impl Checker<'_> {
    fn place(&self, location: DirectiveLocation, uses: &mut [DirectiveUse], faults: &mut Faults) {
        let mut seen = HashMap::new();
        for directive in uses {
            let name = &directive.name;
            let definition = self.directives.iter().find_map(|known| known.get(name.as_str()));
            let earlier = definition.and_then(|it| seen.insert((it.name.as_str(), directive.block), name.span()));
            if directive.faulty || (directive.rewritten && !self.checks_rewritten) {
                continue;
            }
            let fault = |message: String| Fault::new(message).at(name.span());
            let found = match (definition, earlier) {
                (None, _) => {
                    let known = self.directives.iter().flat_map(|known| known.keys());
                    let unknown = fault(format!("unknown directive `@{name}`")).suggest(name, known);
                    vec![unknown.for_want_of("directive", format_args!("@{name}"))]
                }
                (Some(definition), _) if !definition.locations.contains(&location) => vec![
                    fault(format!("`@{name}` cannot stand on {}", noun(location)))
                        .help(format!("it belongs on {}", in_words(&definition.locations))),
                ],
                (Some(definition), Some(earlier)) if !definition.repeatable => {
                    vec![fault(format!("`@{name}` can stand only once in one place")).note_at(earlier, "also here")]
                }
                (Some(definition), _) => self.arguments(directive, definition),
            };
            directive.faulty = !found.is_empty();
            faults.extend(found);
        }
    }

    fn arguments(&self, directive: &mut DirectiveUse, definition: &DirectiveDef) -> Vec<Fault> {
        let DirectiveUse { name: owner, arguments, .. } = directive;
        let mut found = Vec::new();
        let mut given = HashSet::new();
        let mut misspelt = false;
        let invalid = |name: &Name, fault: Fault| {
            fault.within(&format!("invalid value for `{name}` of `@{owner}`")).at(name.span())
        };
        for (name, value) in arguments.iter_mut() {
            match definition.arguments.iter().find(|it| it.name == *name) {
                None => {
                    misspelt = true;
                    found.push(unknown_argument(name, definition));
                }
                Some(input) if !given.insert(input.name.as_str()) => {
                    found.push(Fault::new(format!("`@{owner}` is given `{name}` twice")).at(name.span()));
                }
                Some(input) => match Coercion::filling(&self.types).coerce(value, &input.ty) {
                    Ok(coerced) => *value = coerced,
                    Err(fault) => found.push(invalid(name, fault)),
                },
            }
        }
        for input in definition.arguments.iter().filter(|it| !given.contains(it.name.as_str())) {
            let InputDef { name, ty, default, .. } = input;
            if let Some(default) = default {
                let name = Name::new(name.as_str(), owner.span());
                match Coercion::filling(&self.types).coerce(default, ty) {
                    Ok(value) => arguments.push((name, value)),
                    Err(fault) => found.push(invalid(&name, fault)),
                }
            // An unknown argument is most likely the missing one, and is reported already.
            } else if input.is_required() && !misspelt {
                found.push(Fault::new(format!("`@{owner}` needs the argument `{name}: {ty}`")).at(owner.span()));
            }
        }
        found
    }
}

fn unknown_argument(name: &Name, definition: &DirectiveDef) -> Fault {
    let known = || definition.arguments.iter().map(|it| &it.name);
    let listed = known().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
    Fault::new(format!("`@{}` has no argument `{name}`", definition.name))
        .at(name.span())
        .suggest(name, known())
        .help(if listed.is_empty() { "it takes no arguments".into() } else { format!("it takes {listed}") })
}
