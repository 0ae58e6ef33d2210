use std::sync::Arc;

use sealight_db::Model;

/// What kind of [`Data`](crate::Data) a resolver's objects are.
///
/// The fields of their type are bound to it when the schema is built, which is how a missing column is found then.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Source(pub(crate) SourceKind);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SourceKind {
    Root,
    Values,
    Rows(Vec<Model>),
    Record(Arc<[(String, Source)]>),
    ByType,
}

impl Source {
    /// Rows of one model.
    pub fn rows(model: &Model) -> Self {
        Self::any_rows([model.clone()])
    }

    /// Rows of any of several models.
    pub fn any_rows(models: impl IntoIterator<Item = Model>) -> Self {
        Self(SourceKind::Rows(models.into_iter().collect()))
    }

    /// Leaves, or JSON objects whose keys are the fields.
    pub fn values() -> Self {
        Self(SourceKind::Values)
    }

    /// Rows where the type has a model, and otherwise values.
    pub fn by_type() -> Self {
        Self(SourceKind::ByType)
    }

    /// [`Data::Record`](crate::Data::Record)s with these parts, in this order.
    pub fn record<'n>(parts: impl IntoIterator<Item = (&'n str, Self)>) -> Self {
        Self(SourceKind::Record(parts.into_iter().map(|(name, source)| (name.to_owned(), source)).collect()))
    }

    /// [`Data::root`](crate::Data::root): every field needs a resolver, and in a mutation they run in turn.
    pub fn root() -> Self {
        Self(SourceKind::Root)
    }

    /// The model, if these are rows of just one.
    pub fn model(&self) -> Option<&Model> {
        match &self.0 {
            SourceKind::Rows(models) if models.len() == 1 => models.first(),
            _ => None,
        }
    }
}
