//! Directives that say what a type, a field or an argument stands for.

pub(crate) mod abstract_type;
pub(crate) mod drop;
pub(crate) mod enum_value;
pub(crate) mod model;
pub(crate) mod namespaced;
pub(crate) mod rename;
pub(crate) mod scalar;
mod scalars;
pub(crate) mod spread;
pub(crate) mod visibility;
