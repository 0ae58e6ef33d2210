use sealight_core::{Directive, TypeBinder};
use sealight_sdl::Fault;

pub(crate) struct Model;

#[derive(serde::Deserialize)]
struct Args {
    class: String,
}

impl Directive for Model {
    fn definition(&self) -> &str {
        r#""Makes a type show the rows of a model that has another name."
        directive @model(
          "The model. Of a PHP class, the part after the last backslash counts."
          class: String!
        ) on OBJECT"#
    }

    fn bind_type(&self, ty: &mut TypeBinder<'_>) -> Result<(), Fault> {
        ty.set_model(ty.catalog().model(&ty.args::<Args>()?.class)?);
        Ok(())
    }
}
