//! The registered directives, with their definitions.

use std::sync::Arc;

use indexmap::IndexMap;
use sealight_sdl::{Document, Fault, Faults, SchemaError, Sources, print_definitions};

use crate::{Blueprint, Directive};

impl Blueprint {
    /// The definitions of the directives as SDL. Fails if one of them does not parse.
    pub fn directives_sdl(&self) -> Result<String, SchemaError> {
        let (mut sources, mut faults) = (Sources::default(), Faults::default());
        let written: Vec<_> = self.directives.iter().filter(|it| !it.is_internal()).cloned().collect();
        let Directives { definitions, .. } = Directives::new(&written, &mut sources, &mut faults);
        if faults.is_empty() { Ok(print_definitions(definitions)) } else { Err(faults.into_error(sources)) }
    }
}

pub(crate) struct Directives {
    pub by_name: IndexMap<String, Arc<dyn Directive>>,
    pub definitions: Document,
}

impl Directives {
    /// A directive takes the place of an earlier one with the same name.
    pub(super) fn new(directives: &[Arc<dyn Directive>], sources: &mut Sources, faults: &mut Faults) -> Self {
        let (mut by_name, mut definitions) = (IndexMap::new(), Document::default());
        for directive in directives {
            let known_faults = faults.len();
            let own = sources.add("the definition of a directive", directive.definition(), faults);
            match own.directives.first() {
                Some((name, _)) if own.directives.len() == 1 => drop(by_name.insert(name.clone(), directive.clone())),
                _ if faults.len() > known_faults => {}
                _ => faults.push(Fault::new(format!(
                    "a directive's definition must define exactly one directive: `{}`",
                    directive.definition()
                ))),
            }
            definitions.directives.extend(own.directives);
            definitions.types.extend(own.types);
        }
        Self { by_name, definitions }
    }
}
