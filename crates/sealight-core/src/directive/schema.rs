use sealight_db::{Filter, Model, Write};

use super::{Binder, deref_to_binder};
use crate::{Context, Hooks, OperationHook, Result, rules::Rules};

/// The whole schema, while it is bound.
pub struct SchemaBinder<'b> {
    pub(crate) binder: Binder<'b>,
    pub(crate) rules: &'b mut Rules,
    pub(crate) hooks: &'b mut Hooks,
}

deref_to_binder!(SchemaBinder);

impl SchemaBinder<'_> {
    /// Adds a hook around each operation.
    pub fn add_hook(&mut self, hook: impl OperationHook) {
        self.hooks.add(hook);
    }

    /// Adds a condition to the SQL wherever `model` is read. A query can lift one that has a name. A row that fails
    /// one without a name cannot be linked to either.
    pub fn add_row_rule(
        &mut self,
        model: &Model,
        name: Option<&str>,
        filter: impl Fn(&Context) -> Filter + Send + Sync + 'static,
    ) {
        self.rules.rows.entry(model.clone()).or_default().push((name.map(Into::into), Box::new(filter)));
    }

    /// Has `judge` asked about each row of `model` that is written, inside the transaction, which its error undoes.
    pub fn add_write_rule<Fut: Future<Output = Result<()>> + Send + 'static>(
        &mut self,
        model: &Model,
        judge: impl Fn(&Context, Write<'_>) -> Fut + Send + Sync + 'static,
    ) {
        let rules = self.rules.writes.entry(model.clone()).or_default();
        rules.push(Box::new(move |context, write| Box::pin(judge(context, write))));
    }
}
