//! Finds the guards and filters that stand where they would restrict nothing.

use sealight_sdl::{DirectiveUse, Fault, FieldDef, TypeKind};

use super::Build;
use crate::{Restriction, directive::Draft};

impl Build<'_> {
    fn restriction(&self, directive: &DirectiveUse) -> Option<Restriction> {
        self.directives.by_name.get(directive.name.as_str()).filter(|_| !directive.faulty)?.restricts()
    }

    /// A resolver can read an argument itself, but it never learns of a filter on its field.
    pub(super) fn check_filters(&self, field: &FieldDef, draft: &Draft) -> Result<(), Fault> {
        let sees_no_arguments = draft.resolver.is_none() || draft.events.is_some();
        let of_arguments = field.arguments.iter().flat_map(|it| &it.directives).filter(|_| sees_no_arguments);
        let mut uses = field.directives.iter().chain(of_arguments).filter(|_| !draft.has_query.get());
        let Some(DirectiveUse { name, .. }) = uses.find(|it| self.restriction(it) == Some(Restriction::Rows)) else {
            return Ok(());
        };
        let fault = Fault::new(format!("`@{name}` filters rows, but `{}` runs no query of a model", field.name));
        Err(fault.at(name.span()).help("filter in the code behind the field, or have its resolver return a `Select`"))
    }

    /// Only the fields of object types are ever resolved.
    pub(super) fn check_interfaces(&self) {
        for interface in self.document.types.values().filter(|ty| ty.kind == TypeKind::Interface) {
            let objects = self.document.possible_types(&interface.name);
            for field in &interface.fields {
                for DirectiveUse { name, .. } in field.directives.iter().filter(|it| self.restriction(it).is_some()) {
                    let open = objects.iter().find(|ty| {
                        let Some(own) = ty.field(&field.name) else { return false };
                        let of_block = ty.directives.iter().filter(|it| it.block == own.block);
                        of_block.chain(&own.directives).all(|it| it.name != *name)
                    });
                    if let Some(open) = open {
                        let fault = Fault::new(format!("`@{name}` has no effect on the field of an interface"));
                        self.report(fault.at(name.span()).help(format!("put it on `{}.{}`", open.name, field.name)));
                    }
                }
            }
        }
    }
}
