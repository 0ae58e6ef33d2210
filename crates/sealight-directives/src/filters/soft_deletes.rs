use sealight_core::{Directive, Rewriter};
use sealight_sdl::{Fault, parse_input};

pub(crate) struct SoftDeletes;

impl Directive for SoftDeletes {
    fn definition(&self) -> &str {
        r#""Adds an argument `trashed`, with which clients can ask for soft-deleted rows."
        directive @softDeletes on FIELD_DEFINITION"#
    }

    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        let argument = parse_input(r#""Whether to include deleted rows." trashed: Trashed @trashed"#, site.span())?;
        site.field().into_iter().for_each(|field| field.arguments.push(argument.clone()));
        Ok(())
    }
}
