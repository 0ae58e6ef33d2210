//! The application's code, under the names by which a schema refers to it.

use std::{
    any::{Any, TypeId},
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use sealight_db::naming;
use sealight_sdl::Fault;

/// Values by type and name. Where a Lighthouse schema names a PHP class, a directive looks the name up here.
#[derive(Clone, Debug, Default)]
pub struct Registry(HashMap<TypeId, BTreeMap<String, Arc<dyn Any + Send + Sync>>>);

impl Registry {
    /// Adds a value, in place of any of the same type and name.
    pub fn insert<T: Send + Sync + 'static>(&mut self, name: impl Into<String>, value: T) {
        self.0.entry(TypeId::of::<T>()).or_default().insert(name.into(), Arc::new(value));
    }

    /// The value under the whole name, or else under the part after its last backslash.
    pub fn get<T: Send + Sync + 'static>(&self, name: &str) -> Option<Arc<T>> {
        let named = self.0.get(&TypeId::of::<T>())?;
        named.get(name).or_else(|| named.get(naming::class_basename(name)))?.clone().downcast().ok()
    }

    /// Like [`get`](Self::get), for a value that must exist. `noun` says what it is, as in "resolver".
    pub fn require<T: Send + Sync + 'static>(&self, noun: &str, name: &str) -> Result<Arc<T>, Fault> {
        self.get(name).ok_or_else(|| {
            let short = naming::class_basename(name);
            let advice = match self.0.values().any(|named| named.contains_key(name) || named.contains_key(short)) {
                true => format!("what is registered under that name is of another type than a {noun}"),
                false => format!("register a {noun} named `{short}` on the builder"),
            };
            Fault::new(format!("no {noun} is registered as `{name}`"))
                .for_want_of(noun, name)
                .suggest(short, self.names::<T>())
                .help(advice)
        })
    }

    /// The names of all values of one type.
    pub fn names<T: 'static>(&self) -> impl Iterator<Item = &str> {
        self.0.get(&TypeId::of::<T>()).into_iter().flat_map(BTreeMap::keys).map(String::as_str)
    }
}
