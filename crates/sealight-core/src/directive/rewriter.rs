use sealight_db::Catalog;
use sealight_sdl::{
    DirectiveDef, DirectiveUse, Document, Fault, Faults, FieldDef, InputDef, Span, TypeDef, parse_types,
};
use serde::de::DeserializeOwned;

use crate::{Registry, Settings};

/// Where a directive stands. Names, unlike positions, still hold after other directives have changed the document.
#[derive(Clone, Debug, Default)]
pub(crate) struct Site {
    pub ty: String,
    pub field: Option<String>,
    /// An argument of the field, or else an input field or an enum value of the type.
    pub member: Option<String>,
}

impl Site {
    fn field<'d>(&self, document: &'d mut Document) -> Option<&'d mut FieldDef> {
        let name = self.field.as_ref()?;
        document.types.get_mut(&self.ty)?.fields.iter_mut().find(|field| field.name == name)
    }

    fn inputs<'d>(&self, document: &'d mut Document) -> Option<&'d mut Vec<InputDef>> {
        match self.field {
            Some(_) => Some(&mut self.field(document)?.arguments),
            None => Some(&mut document.types.get_mut(&self.ty)?.inputs),
        }
    }

    fn input<'d>(&self, document: &'d mut Document) -> Option<&'d mut InputDef> {
        let name = self.member.as_ref()?;
        self.inputs(document)?.iter_mut().find(|input| input.name == name)
    }

    pub(crate) fn directives<'d>(&self, document: &'d mut Document) -> Option<&'d mut Vec<DirectiveUse>> {
        let is_enum = !document.types.get(&self.ty)?.values.is_empty();
        Some(match (&self.field, &self.member) {
            (None, None) => &mut document.types.get_mut(&self.ty)?.directives,
            (Some(_), None) => &mut self.field(document)?.directives,
            (None, Some(name)) if is_enum => {
                &mut document.types.get_mut(&self.ty)?.values.iter_mut().find(|value| value.name == name)?.directives
            }
            _ => &mut self.input(document)?.directives,
        })
    }
}

/// The document, and the place in it of one use of a directive.
///
/// Directives take their turns in the order in which they were registered, and again for what they generate.
pub struct Rewriter<'r> {
    pub(crate) document: &'r mut Document,
    pub(crate) site: &'r Site,
    pub(crate) directive: &'r DirectiveUse,
    pub(crate) definitions: &'r Document,
    pub(crate) catalog: &'r Catalog,
    pub(crate) settings: &'r Settings,
    pub(crate) registry: &'r Registry,
    pub(crate) faults: &'r mut Faults,
}

impl<'r> Rewriter<'r> {
    /// This use of the directive.
    pub fn directive(&self) -> &'r DirectiveUse {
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

    /// The directive's place, which generated definitions take as theirs.
    pub fn span(&self) -> Span {
        self.directive.name.span()
    }

    /// The models.
    pub fn catalog(&self) -> &'r Catalog {
        self.catalog
    }

    /// The settings.
    pub fn settings(&self) -> &'r Settings {
        self.settings
    }

    /// What the application has registered.
    pub fn registry(&self) -> &'r Registry {
        self.registry
    }

    /// The definition of a registered directive.
    pub fn definition_of(&self, directive: &str) -> Option<&'r DirectiveDef> {
        self.definitions.directives.get(directive)
    }

    /// Reports a fault and carries on, so that one rewrite can find several.
    pub fn report(&mut self, fault: impl Into<Fault>) {
        self.faults.push(fault.into().or_at(self.directive.name.span()));
    }

    /// The whole document.
    pub fn document(&mut self) -> &mut Document {
        self.document
    }

    /// The name of the type on or in which the directive stands.
    pub fn type_name(&self) -> &'r str {
        &self.site.ty
    }

    /// That type.
    pub fn ty(&mut self) -> Option<&mut TypeDef> {
        self.document.types.get_mut(&self.site.ty)
    }

    /// The field on which, or on whose argument, the directive stands.
    pub fn field(&mut self) -> Option<&mut FieldDef> {
        self.site.field(self.document)
    }

    /// The argument or input field on which the directive stands.
    pub fn argument(&mut self) -> Option<&mut InputDef> {
        self.site.input(self.document)
    }

    /// Adds the types of `sdl`, except those whose names the schema has already.
    pub fn add_types(&mut self, sdl: &str) -> Result<(), Fault> {
        for ty in parse_types(sdl, self.span())? {
            self.document.types.entry(ty.name.to_string()).or_insert(ty);
        }
        Ok(())
    }

    /// Whether the schema has a type of that name.
    pub fn has_type(&self, name: &str) -> bool {
        self.document.types.contains_key(name)
    }

    /// Takes what the directive stands on out of the schema.
    pub fn remove(&mut self) {
        let site = self.site;
        match (&site.field, &site.member) {
            (None, None) => {
                self.document.types.shift_remove(&site.ty);
                for ty in self.document.types.values_mut() {
                    ty.members.retain(|member| *member != site.ty);
                    ty.interfaces.retain(|interface| *interface != site.ty);
                }
            }
            (Some(name), None) => self.ty().into_iter().for_each(|ty| ty.fields.retain(|it| it.name != name)),
            (_, Some(name)) => {
                site.inputs(self.document).into_iter().for_each(|inputs| inputs.retain(|it| it.name != name));
                self.ty().into_iter().for_each(|ty| ty.values.retain(|it| it.name != name));
            }
        }
    }
}
