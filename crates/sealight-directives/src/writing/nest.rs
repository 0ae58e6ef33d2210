use sealight_core::{Call, Directive, Input, NestedWrite, Result, WriteBinder};
use sealight_db::{Changes, Model, Row};
use sealight_sdl::Fault;

use super::{check, input::RowInput, objects, owner::Known};

pub(crate) struct Nest;

impl Directive for Nest {
    fn definition(&self) -> &str {
        r#""Groups parts of a write in an input object, whose fields act on the same row as its siblings."
        directive @nest on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }

    fn bind_write(&self, write: &mut WriteBinder<'_>) -> Result<(), Fault> {
        check::rows_in(write, write.model(), write.argument())?;
        write.nest(SameRow(write.model().clone()));
        Ok(())
    }
}

struct SameRow(Model);

impl NestedWrite for SameRow {
    async fn before(&self, call: &Call, value: &Input, stored: Option<&Row>, changes: &mut Changes) -> Result<()> {
        for fields in objects(value).collect::<Vec<_>>() {
            RowInput::new(call, &self.0, fields)?.before(call, stored, &Known::default(), changes).await?;
        }
        Ok(())
    }

    async fn after(&self, call: &Call, value: &Input, row: &Row) -> Result<()> {
        for fields in objects(value).collect::<Vec<_>>() {
            RowInput::new(call, &self.0, fields)?.after(call, row).await?;
        }
        Ok(())
    }
}
