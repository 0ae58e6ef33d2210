//! Finds resolvers that are named for a field that does not exist, and so would never run.

use std::{
    collections::HashSet,
    sync::{Mutex, PoisonError},
};

use sealight_core::Binder;
use sealight_db::naming::class_basename;
use sealight_sdl::{ConstValue, Document, Fault};

use super::named::NamedResolver;

/// The names that a schema has a use for.
#[derive(Default)]
pub(crate) struct KnownNames(Mutex<HashSet<String>>);

impl KnownNames {
    /// Call it before the schema is rewritten too, because a field that `@feature` takes out keeps its resolver.
    pub(super) fn note(&self, document: &Document) {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        for ty in document.types.values() {
            known.extend(ty.fields.iter().map(|field| format!("{}.{}", ty.name, field.name)));
            for directive in ty.directives.iter().chain(ty.fields.iter().flat_map(|field| &field.directives)) {
                if let Some(ConstValue::String(name)) = directive.argument("resolver") {
                    known.insert(class_basename(name).to_owned());
                }
            }
        }
    }

    pub(super) fn report_strays(&self, binder: &Binder<'_>) {
        self.note(binder.document());
        let known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        for name in binder.registry().names::<NamedResolver>().filter(|name| !known.contains(*name)) {
            if let Some((ty, field)) = name.split_once('.')
                && let Some(ty) = binder.document().types.get(ty)
            {
                let fault =
                    Fault::new(format!("the resolver `{name}` is registered, but `{}` has no such field", ty.name));
                binder.report(fault.suggest(field, ty.fields.iter().map(|it| &it.name)).at(ty.name.span()));
            }
        }
    }
}
