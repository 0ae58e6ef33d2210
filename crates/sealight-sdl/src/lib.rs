//! Sealight's schema files: imports, extensions, checks and diagnostics.

mod ast;

pub use ast::{
    ConstValue, DirectiveDef, DirectiveLocation, DirectiveUse, Document, EnumValueDef, FieldDef, InputDef, Name,
    STANDARD_SCALARS, SchemaDef, Span, TypeDef, TypeKind, TypeRef,
};
