use std::sync::Arc;

use futures_util::future::BoxFuture;
use sealight_core::{ArgumentBinder, Binder, Call, Directive, FieldBinder, Result, TypeBinder, Validation, Validator};
use sealight_db::naming::studly;
use sealight_sdl::{Fault, InputDef};

use super::{
    list_depth, places,
    rule_table::{BoundTable, RuleTable},
};

trait Erased: Send + Sync {
    fn run<'r>(&'r self, call: &'r Call, validation: &'r mut Validation<'_>) -> BoxFuture<'r, Result<()>>;
}

impl<V: Validator> Erased for V {
    fn run<'r>(&'r self, call: &'r Call, validation: &'r mut Validation<'_>) -> BoxFuture<'r, Result<()>> {
        Box::pin(self.validate(call, validation))
    }
}

/// What `@validator` names.
pub struct NamedValidator(Kind<RuleTable>);

enum Kind<Table> {
    Code(Arc<dyn Erased>),
    Rules(Table),
}

impl NamedValidator {
    /// A validator that is code.
    pub fn new(validator: impl Validator) -> Self {
        Self(Kind::Code(Arc::new(validator)))
    }

    /// A validator that is a table of rules.
    pub fn rules(table: RuleTable) -> Self {
        Self(Kind::Rules(table))
    }
}

pub(crate) struct ValidatorClass;

impl Directive for ValidatorClass {
    fn definition(&self) -> &str {
        r#""Validates an input object, or all the arguments of a field, with a registered validator."
        directive @validator(
          "The validator. For `input PostInput` it is `PostInputValidator`, and for a field `addPost`, `AddPostValidator`."
          class: String
        ) repeatable on INPUT_OBJECT | FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }

    fn bind_type(&self, ty: &mut TypeBinder<'_>) -> Result<(), Fault> {
        ty.async_validate(Applied::bind(ty, &ty.definition().name, &ty.definition().inputs, 0)?);
        Ok(())
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        let ty = &argument.definition().ty;
        let inputs = argument.document().types.get(ty.name().as_str()).map_or(&[][..], |ty| &ty.inputs);
        argument.async_validate(Applied::bind(argument, ty.name(), inputs, list_depth(ty))?);
        Ok(())
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let name = format!("{}\\{}", field.parent_type().name, studly(&field.definition().name));
        field.async_validate(Applied::bind(field, &name, &field.definition().arguments, 0)?);
        Ok(())
    }
}

struct Applied {
    kind: Kind<BoundTable>,
    depth: usize,
}

impl Applied {
    fn bind(binder: &Binder<'_>, subject: &str, inputs: &[InputDef], depth: usize) -> Result<Self, Fault> {
        #[derive(serde::Deserialize)]
        struct Args {
            class: Option<String>,
        }
        let name = binder.args::<Args>()?.class.unwrap_or_else(|| format!("{subject}Validator"));
        let kind = match &binder.registry().require::<NamedValidator>("validator", &name)?.0 {
            Kind::Code(code) => Kind::Code(code.clone()),
            Kind::Rules(table) => Kind::Rules(table.bind(binder, inputs)?),
        };
        Ok(Self { kind, depth })
    }
}

impl Validator for Applied {
    async fn validate(&self, call: &Call, validation: &mut Validation<'_>) -> Result<()> {
        let mut paths = places(validation, self.depth);
        paths.retain(|path| validation.value(path).is_some_and(|value| !value.is_null()));
        match &self.kind {
            _ if paths.is_empty() => Ok(()),
            Kind::Code(code) => code.run(call, &mut validation.at(&paths)).await,
            Kind::Rules(table) => table.check(call, validation, &paths).await,
        }
    }
}
