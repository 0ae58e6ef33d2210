use sealight_db::{Catalog, Model, Value};
use sealight_sdl::{ConstValue, DirectiveUse, Document, Fault};
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use crate::{Registry, Settings, build::Build, schema::InputKind};

/// What every hook can see while a schema is built. Each specific binder dereferences to one.
#[derive(Clone, Copy)]
pub struct Binder<'b> {
    pub(crate) build: &'b Build<'b>,
    pub(crate) directive: &'b DirectiveUse,
}

impl<'b> Binder<'b> {
    /// This use of the directive. In a hook that runs without one, it has no arguments.
    pub fn directive(&self) -> &'b DirectiveUse {
        self.directive
    }

    /// One argument of the directive. An absent one reads as null, so ask for an `Option`.
    pub fn arg<T: DeserializeOwned>(&self, name: &str) -> Result<T, Fault> {
        self.directive.parse_argument(name)
    }

    /// The directive's arguments as a struct, with the defaults of its definition.
    pub fn args<T: DeserializeOwned>(&self) -> Result<T, Fault> {
        self.directive.parse()
    }

    /// The schema, after all rewriting.
    pub fn document(&self) -> &'b Document {
        self.build.document
    }

    /// The definitions of all registered directives, with the types that they need.
    pub fn definitions(&self) -> &'b Document {
        &self.build.directives.definitions
    }

    /// What turns JSON into a value of the named scalar or enum, as if it had been sent for an argument. It fails with
    /// the reason, as the end of a sentence.
    pub fn parser_of(&self, type_name: &str) -> Option<impl Fn(&Json) -> Result<Value, String> + Send + Sync + use<>> {
        let InputKind::Leaf(leaf) = self.build.inputs.kinds.get(type_name)? else { return None };
        let leaf = leaf.clone();
        Some(move |sent: &Json| leaf.parse(&ConstValue::from_json(sent.clone()).map_err(|error| error.to_string())?))
    }

    /// The models.
    pub fn catalog(&self) -> &'b Catalog {
        self.build.catalog
    }

    /// The settings.
    pub fn settings(&self) -> &'b Settings {
        self.build.settings
    }

    /// What the application has registered.
    pub fn registry(&self) -> &'b Registry {
        self.build.registry
    }

    /// The model of a type: the one that a directive gave it, or else the one of the same name.
    pub fn model_of(&self, type_name: &str) -> Result<&'b Model, Fault> {
        let model = self.build.model_of(type_name).map_or_else(|| self.catalog().model(type_name), Ok);
        model
            .map_err(Fault::from)
            .map_err(|it| if self.build.is_faulty(type_name) { it.follow_up() } else { it.once() })
    }

    /// Like [`model_of`](Self::model_of), for a type that may have none.
    pub fn find_model_of(&self, type_name: &str) -> Option<&'b Model> {
        self.build.model_of(type_name)
    }

    /// Reports a fault and carries on, so that one hook can find several.
    pub fn report(&self, fault: impl Into<Fault>) {
        self.build.report(fault.into().or_at(self.directive.name.span()));
    }

    /// Whether this is the first time that any hook asks with this key. It ends a walk over recursive types.
    #[doc(hidden)]
    pub fn is_first_visit(&self, key: String) -> bool {
        self.build.visited.borrow_mut().insert(key)
    }
}
