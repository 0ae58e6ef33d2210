//! Lets directives change the document until nothing is left to change.

use sealight_db::Catalog;
use sealight_sdl::{DirectiveUse, Document, Fault, Faults, check_directives, check_new_directives};

use super::{Blueprint, Directives};
use crate::{Rewriter, directive::Site};

/// A directive that generates a use of itself would never finish.
const MOST_ROUNDS: usize = 16;
const STANDARD_DIRECTIVES: [&str; 3] = ["deprecated", "specifiedBy", "oneOf"];

pub(super) fn rewrite(
    document: &mut Document,
    blueprint: &Blueprint,
    directives: &Directives,
    catalog: &Catalog,
    faults: &mut Faults,
) {
    let Blueprint { settings, registry, .. } = blueprint;
    refuse_internal(document, directives, faults);
    directives.by_name.values().for_each(|directive| directive.prepare(document, settings));
    for round in 0.. {
        check_new_directives(document, &directives.definitions, faults);
        let mut due = waiting(document);
        due.sort_by_cached_key(|(_, name)| directives.by_name.get_index_of(name));
        let mut is_done = true;
        for (site, name) in &due {
            let Some(uses) = site.directives(document) else { continue };
            let Some(at) = uses.iter().position(|it| it.name == name && is_waiting(it)) else { continue };
            (uses[at].rewritten, is_done) = (true, false);
            let directive = &uses[at].clone();
            let outcome = match directives.by_name.get(name) {
                None if directives.by_name.values().any(|it| it.admits(document, name)) => Ok(()),
                None => Err(Fault::new(format!("`@{name}` is defined in the schema, but nothing implements it"))
                    .for_want_of("directive", format_args!("@{name}"))
                    .help("register a `Directive` with this definition on the builder")),
                Some(_) if round == MOST_ROUNDS => Err(Fault::new(format!("`@{name}` never stops rewriting"))),
                Some(it) => {
                    let definitions = &directives.definitions;
                    it.rewrite(&mut Rewriter {
                        document,
                        site,
                        directive,
                        definitions,
                        catalog,
                        settings,
                        registry,
                        faults,
                    })
                }
            };
            if let Err(fault) = outcome {
                faults.push(fault.or_at(directive.name.span()));
                site.directives(document).and_then(|uses| uses.get_mut(at)).into_iter().for_each(|it| it.faulty = true);
            }
        }
        if is_done {
            break;
        }
    }
    give_up_on_repeats(document);
    directives.by_name.values().for_each(|directive| directive.finish(document, settings));
    check_directives(document, &directives.definitions, faults);
    for root in [document.mutation_name().to_owned(), document.subscription_name().to_owned()] {
        if document.types.get(&root).is_some_and(|ty| ty.fields.is_empty()) {
            document.types.shift_remove(&root);
            document.schema.mutation.take_if(|name| *name == root);
            document.schema.subscription.take_if(|name| *name == root);
        }
    }
}

fn refuse_internal(document: &mut Document, directives: &Directives, faults: &mut Faults) {
    for (site, name) in waiting(document)
        .into_iter()
        .filter(|(_, name)| directives.by_name.get(name).is_some_and(|it| it.is_internal()))
    {
        for written in site.directives(document).into_iter().flatten().filter(|it| it.name == name) {
            written.faulty = true;
            faults.push(
                Fault::new(format!("`@{name}` is only for other directives to generate")).at(written.name.span()),
            );
        }
    }
}

/// A site cannot reach the second of two members with one name. That repeat is reported with the types' faults.
fn give_up_on_repeats(document: &mut Document) {
    let give_up = |uses: &mut [DirectiveUse]| uses.iter_mut().for_each(|it| it.faulty |= is_waiting(it));
    for ty in document.types.values_mut() {
        ty.inputs.iter_mut().for_each(|input| give_up(&mut input.directives));
        for field in &mut ty.fields {
            give_up(&mut field.directives);
            field.arguments.iter_mut().for_each(|argument| give_up(&mut argument.directives));
        }
    }
}

fn is_waiting(directive: &DirectiveUse) -> bool {
    !directive.rewritten && !directive.faulty && !STANDARD_DIRECTIVES.contains(&directive.name.as_str())
}

fn waiting(document: &Document) -> Vec<(Site, String)> {
    let mut found = Vec::new();
    for (name, ty) in &document.types {
        let mut add = |uses: &[DirectiveUse], field: Option<&str>, member: Option<&str>| {
            for directive in uses.iter().filter(|it| is_waiting(it)) {
                let site = Site { ty: name.clone(), field: field.map(Into::into), member: member.map(Into::into) };
                found.push((site, directive.name.to_string()));
            }
        };
        add(&ty.directives, None, None);
        ty.inputs.iter().for_each(|input| add(&input.directives, None, Some(&input.name)));
        ty.values.iter().for_each(|value| add(&value.directives, None, Some(&value.name)));
        for field in &ty.fields {
            add(&field.directives, Some(&field.name), None);
            field.arguments.iter().for_each(|it| add(&it.directives, Some(&field.name), Some(&it.name)));
        }
    }
    found
}
