//! The field `pivot`: the row of the pivot table through which its parent was reached.

use sealight_core::{Call, Data, FieldBinder, Resolver, Result, Source};
use sealight_db::Model;
use sealight_sdl::Fault;

pub(super) fn resolve(field: &mut FieldBinder<'_>, model: &Model) -> Result<(), Fault> {
    let mut pivots = field.catalog().pivots_to(model);
    let shown = field.document().types.get(field.definition().ty.name().as_str()).into_iter().flat_map(|ty| &ty.fields);
    let columns: Vec<_> = shown.filter(|it| it.directives.is_empty()).map(|it| &it.name).collect();
    let fits = |pivot: &Model| columns.iter().all(|name| pivot.find_column(name).is_some());
    // If none fits, all stay, so that the missing column is reported.
    if pivots.iter().any(fits) {
        pivots.retain(fits);
    }
    if pivots.is_empty() {
        return Ok(());
    }
    field.reads([]);
    field.reads_pivot();
    field.resolve(Source::any_rows(pivots.clone()), Pivot(pivots))
}

struct Pivot(Vec<Model>);

impl Resolver for Pivot {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        Ok(call.rows()?.iter().map(|row| row.pivot().filter(|it| self.0.contains(it.model())).into()).collect())
    }
}
