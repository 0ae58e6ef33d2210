use sealight_core::{ArgumentBinder, Directive};
use sealight_sdl::{Fault, TypeKind};

pub(crate) struct Spread;

impl Directive for Spread {
    fn definition(&self) -> &str {
        r#""Puts the fields of an input object in its place, beside its siblings."
        directive @spread on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        let (name, ty) = (&argument.definition().name, &argument.definition().ty);
        if ty.is_list() || argument.document().kind_of(ty.name()).is_some_and(|kind| kind != TypeKind::Input) {
            return Err(Fault::new(format!("`@spread` needs one input object, but `{name}` has the type `{ty}`")));
        }
        argument.spread();
        Ok(())
    }
}
