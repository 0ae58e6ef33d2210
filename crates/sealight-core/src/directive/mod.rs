//! What a directive is, and what it is handed while a schema is built.

mod argument;
mod binder;
mod field;
pub(crate) mod hooks;
mod query;
mod rewriter;
mod schema;
mod types;
mod write;

use sealight_db::Model;
use sealight_sdl::{Document, Fault, FieldDef};

pub use self::{
    argument::ArgumentBinder,
    binder::Binder,
    field::FieldBinder,
    hooks::{EventSource, Guard, NestedWrite, Next, Refiner, Resolver, Transformer, Validator, Wrapper},
    query::{QueryBinder, QueryPlan},
    rewriter::Rewriter,
    schema::SchemaBinder,
    types::TypeBinder,
    write::{Slot, WriteBinder},
};
pub(crate) use self::{field::Draft, rewriter::Site, types::TypeFacts};
use crate::Settings;

/// A directive: its definition, and the hooks that it needs. All of them run once, while the schema is built, in the
/// order in which they stand here; what they hand to a binder runs for each request.
///
/// A [`Fault`] that has no place is reported at the directive.
#[expect(unused_variables, reason = "the defaults do nothing")]
pub trait Directive: Send + Sync + 'static {
    /// The SDL of the directive, followed by any types that its arguments need.
    fn definition(&self) -> &str;

    /// What the directive keeps from clients. A use is then a fault wherever it could not do that.
    fn restricts(&self) -> Option<Restriction> {
        None
    }

    /// Whether only other directives generate it. It is then left out of the definitions for editors, and a schema
    /// cannot have it.
    fn is_internal(&self) -> bool {
        false
    }

    /// Changes the document before anything in it is checked. Runs whether or not the directive is used.
    fn prepare(&self, document: &mut Document, settings: &Settings) {}

    /// Whether the directive of that name, which the schema defines and nothing implements, is an annotation that may
    /// stand there all the same. Asked whether or not this directive is used.
    fn admits(&self, document: &Document, name: &str) -> bool {
        false
    }

    /// Changes the schema around one use of the directive.
    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        Ok(())
    }

    /// Changes the document once no use is left to rewrite it, and so sees all that was generated. Runs whether or not
    /// the directive is used. Uses that it adds are checked and bound, but get no turn to rewrite.
    fn finish(&self, document: &mut Document, settings: &Settings) {}

    /// Says what a type or an enum value stands for.
    fn bind_type(&self, ty: &mut TypeBinder<'_>) -> Result<(), Fault> {
        Ok(())
    }

    /// Tells the catalog what a field adds to its type's model, such as a relation, before anything refers to that.
    fn declare(&self, binder: &Binder<'_>, model: &Model, field: &FieldDef) {}

    /// Sanitizes, validates, transforms or places an argument or an input field.
    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        Ok(())
    }

    /// Adds what holds for the whole schema. Runs whether or not the directive is used.
    fn bind_schema(&self, schema: &mut SchemaBinder<'_>) -> Result<(), Fault> {
        Ok(())
    }

    /// Guards, wraps or renames a field. A directive on a type is asked for each field of its own block.
    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        Ok(())
    }

    /// Gives a field its resolver, once all its directives have been through [`bind_field`](Self::bind_field).
    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        Ok(())
    }

    /// May give a resolver to a field that has none. Runs for every such field, although it lacks the directive.
    fn resolve_by_convention(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        Ok(())
    }

    /// Adds to the SQL query of the field on which, or on whose argument, the directive stands.
    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        Ok(())
    }

    /// Takes over the writing of the argument or input field on which the directive stands.
    fn bind_write(&self, write: &mut WriteBinder<'_>) -> Result<(), Fault> {
        Ok(())
    }
}

/// What a directive [keeps from clients](Directive::restricts).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Restriction {
    /// The field itself, as a guard does.
    Field,
    /// Some of the field's rows, as a filter does. Only a field that runs a query can have it.
    Rows,
}

/// Lets a specific binder stand in for the general one.
macro_rules! deref_to_binder {
    ($binder:ident) => {
        impl<'b> std::ops::Deref for $binder<'b> {
            type Target = $crate::Binder<'b>;

            fn deref(&self) -> &Self::Target {
                &self.binder
            }
        }
    };
}
use deref_to_binder;
