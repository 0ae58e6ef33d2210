use foldhash::HashMap;
use sealight_db::{Filter, Model};

use super::{Binder, deref_to_binder};
use crate::{Context, schema::RowRule};

/// The whole schema, while it is bound.
pub struct SchemaBinder<'b> {
    pub(crate) binder: Binder<'b>,
    pub(crate) row_rules: &'b mut HashMap<Model, Vec<RowRule>>,
}

deref_to_binder!(SchemaBinder);

impl SchemaBinder<'_> {
    /// Adds a condition to the SQL wherever `model` is read. A query can lift one that has a name, and no other.
    pub fn add_row_rule(
        &mut self,
        model: &Model,
        name: Option<&str>,
        filter: impl Fn(&Context) -> Filter + Send + Sync + 'static,
    ) {
        let rule = RowRule { name: name.map(Into::into), filter: Box::new(filter) };
        self.row_rules.entry(model.clone()).or_default().push(rule);
    }
}
