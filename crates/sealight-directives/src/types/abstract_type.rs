use sealight_core::{Context, Data, Directive, Result, TypeBinder};
use sealight_sdl::Fault;

type Choose = dyn Fn(&Context, &Data) -> Result<String> + Send + Sync;

/// What `@interface` and `@union` name.
pub struct TypeResolver(Box<Choose>);

impl TypeResolver {
    /// `choose` gives the name of an object's type.
    pub fn new<Name: Into<String>>(choose: impl Fn(&Context, &Data) -> Result<Name> + Send + Sync + 'static) -> Self {
        Self(Box::new(move |context, object| choose(context, object).map(Into::into)))
    }
}

pub(crate) enum AbstractType {
    Interface,
    Union,
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Args {
    resolve_type: String,
}

impl Directive for AbstractType {
    fn definition(&self) -> &str {
        match self {
            Self::Interface => {
                r#""Lets code choose the type of each object of an interface, where its model does not decide."
                directive @interface("The name of a registered type resolver." resolveType: String!) on INTERFACE"#
            }
            Self::Union => {
                r#""Lets code choose the type of each object of a union, where its model does not decide."
                directive @union("The name of a registered type resolver." resolveType: String!) on UNION"#
            }
        }
    }

    fn bind_type(&self, ty: &mut TypeBinder<'_>) -> Result<(), Fault> {
        let resolver = ty.registry().require::<TypeResolver>("type resolver", &ty.args::<Args>()?.resolve_type)?;
        ty.resolve_type(move |context, object| resolver.0(context, object));
        Ok(())
    }
}
