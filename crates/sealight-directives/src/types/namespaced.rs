use sealight_core::{Call, Data, Directive, FieldBinder, Resolver, Result, Source};
use sealight_sdl::{Fault, TypeKind};

pub(crate) struct Namespaced;

impl Directive for Namespaced {
    fn definition(&self) -> &str {
        r#""Groups root fields under this one. In a mutation they run in turn, each in its own transaction."
        directive @namespaced on FIELD_DEFINITION"#
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let ty = &field.definition().ty;
        if ty.is_list() || field.document().kind_of(ty.name()).is_some_and(|kind| kind != TypeKind::Object) {
            return Err(Fault::new(format!("`@namespaced` needs one object type, not `{ty}`")));
        }
        field.reads([]);
        field.resolve(Source::root(), Self)
    }

    /// A field of the query type lets a mutation's payload go on with any query.
    fn resolve_by_convention(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let ty = &field.definition().ty;
        if *ty.name() == field.document().query_name() && !ty.is_list() { self.resolve_field(field) } else { Ok(()) }
    }
}

impl Resolver for Namespaced {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        Ok(call.for_all(Data::root()))
    }
}
