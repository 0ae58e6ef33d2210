//! Sealight's schema files: imports, extensions, checks and diagnostics.
//!
//! [`load`] reads schema files into one [`Document`], [`check_directives`] and [`check_types`] validate it, and
//! [`print()`] writes the schema that clients see. Each phase adds to one list of [`Faults`] and carries on.
//!
//! ```
//! use sealight_sdl::{Faults, SchemaSource, Sources, check_types, load};
//!
//! let (mut sources, mut faults) = (Sources::default(), Faults::default());
//! let schema = SchemaSource::text("type Query { name: Strng }");
//! if let Some(document) = load(&[schema], &mut sources, &mut faults) {
//!     check_types(&document, &mut faults);
//! }
//!
//! let report = faults.into_error(sources).to_string();
//! assert!(report.contains("schema.graphql:1:20"));
//! assert!(report.contains("did you mean `String`?"));
//! ```

mod arguments;
mod ast;
mod check;
mod diagnostics;
mod load;
mod parse;
mod print;
pub mod syntax;
#[cfg(test)]
mod testing;

pub use ast::{
    ConstValue, DirectiveDef, DirectiveLocation, DirectiveUse, Document, EnumValueDef, FieldDef, InputDef, Name,
    STANDARD_SCALARS, SchemaDef, Span, TypeDef, TypeKind, TypeRef, ValueName,
};
pub use check::{check_directives, check_new_directives, check_types};
pub use diagnostics::{Fault, Faults, SchemaError, Sources};
pub use load::{DecodeError, SchemaSource, decode_text, load};
pub use parse::{parse_directive_use, parse_field, parse_input, parse_type_ref, parse_types};
pub use print::{print, print_definitions, print_with, quote};
