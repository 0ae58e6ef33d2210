use sealight_core::{Call, Data, Directive, FieldBinder, Next, Result, Wrapper};
use sealight_db::Value;
use sealight_sdl::Fault;

pub(crate) struct Async;

impl Directive for Async {
    fn definition(&self) -> &str {
        r#""""
        Answers a mutation with true, and runs its resolver after the response, once guards, validation and policies
        have passed. It is not durable: the work is lost if the process dies first, and its failure is only logged.
        """
        directive @async("Has no effect, because there is no queue." queue: String) on FIELD_DEFINITION"#
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let ty = &field.definition().ty;
        if field.parent_type().name != field.document().mutation_name() || ty.name() != "Boolean" || ty.is_list() {
            return Err(Fault::new("`@async` belongs on a mutation of the type `Boolean!`"));
        }
        field.wrap(Self);

        Ok(())
    }
}

impl Wrapper for Async {
    async fn wrap(&self, call: Call, next: Next) -> Result<Vec<Data>> {
        call.after_response(move |call| next.run(call));
        Ok(call.for_all(Value::Bool(true)))
    }
}
