use sealight_core::{Directive, QueryBinder, Rewriter};
use sealight_db::{Model, Trashed};
use sealight_sdl::Fault;

pub(crate) struct TrashedArgument;

impl Directive for TrashedArgument {
    fn definition(&self) -> &str {
        r#""Lets an argument of the type `Trashed` choose between live and soft-deleted rows."
        directive @trashed on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }

    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        site.add_types(
            r#""Which rows to include, of a model with soft deletes."
            enum Trashed {
              "Only the deleted ones." ONLY @enum(value: "only")
              "All of them." WITH @enum(value: "with")
              "Only those that are not deleted." WITHOUT @enum(value: "without")
            }"#,
        )
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        expect_soft_deletes(query.model())?;
        query.refine(|_, value, query| {
            match value.as_str().map(str::to_ascii_lowercase).as_deref() {
                Some("only") => query.trashed(Trashed::Only),
                Some("with") => query.trashed(Trashed::With),
                Some("without") => query.trashed(Trashed::Without),
                _ => query,
            };
            Ok(())
        });
        Ok(())
    }
}

pub(crate) fn expect_soft_deletes(model: &Model) -> Result<&sealight_db::Column, Fault> {
    model.deleted_at().ok_or_else(|| {
        Fault::new(format!("the model `{}` has no soft deletes", model.name()))
            .help(format!("give `{}` a `deleted_at` column, or name another in the settings", model.table()))
    })
}
