//! A schema as one mutable document, in which every name remembers where it was written.

use std::{
    fmt,
    ops::{Deref, Range},
};

pub use async_graphql_parser::types::DirectiveLocation;
pub use async_graphql_value::{ConstValue, Name as ValueName};
use indexmap::IndexMap;

/// A stretch of one source file. The default span is nowhere: it belongs to generated text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// One more than the file's index in [`Sources`](crate::Sources); zero for no file.
    pub(crate) file: u32,
    /// Byte offsets into the decoded text.
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(file: u32, bytes: Range<usize>) -> Self {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { file, start: narrow(bytes.start), end: narrow(bytes.end) }
    }
}

/// A name and where it stands.
#[derive(Clone, Debug)]
pub struct Name {
    text: String,
    span: Span,
}

impl Name {
    /// A name that faults will place at `span`.
    pub fn new(text: impl Into<String>, span: Span) -> Self {
        Self { text: text.into(), span }
    }

    /// The name as written.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Where the name stands.
    pub fn span(&self) -> Span {
        self.span
    }
}

impl Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl<T: AsRef<str> + ?Sized> PartialEq<T> for Name {
    fn eq(&self, other: &T) -> bool {
        self.text == other.as_ref()
    }
}

impl AsRef<str> for Name {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A whole schema, with its extensions merged.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Document {
    /// The `schema` block and its extensions.
    pub schema: SchemaDef,
    /// The types by name, in the order of their definitions. The five standard scalars are not listed.
    pub types: IndexMap<String, TypeDef>,
    /// The directive definitions by name.
    pub directives: IndexMap<String, DirectiveDef>,
}

/// The `schema` block. A root that it does not name goes by its usual name.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SchemaDef {
    /// The description.
    pub description: Option<String>,
    /// The query root.
    pub query: Option<Name>,
    /// The mutation root.
    pub mutation: Option<Name>,
    /// The subscription root.
    pub subscription: Option<Name>,
    /// The directives on the block.
    pub directives: Vec<DirectiveUse>,
}

/// The six kinds of named type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    /// `scalar`
    Scalar,
    /// `type`
    Object,
    /// `interface`
    Interface,
    /// `union`
    Union,
    /// `enum`
    Enum,
    /// `input`
    Input,
}

/// A named type. The lists that its kind does not have stay empty.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypeDef {
    /// The type's name.
    pub name: Name,
    /// The type's kind.
    pub kind: TypeKind,
    /// The description.
    pub description: Option<String>,
    /// The directives of the definition and of every extension.
    pub directives: Vec<DirectiveUse>,
    /// The fields of an object or interface.
    pub fields: Vec<FieldDef>,
    /// The interfaces that an object or interface implements.
    pub interfaces: Vec<Name>,
    /// The members of a union.
    pub members: Vec<Name>,
    /// The values of an enum.
    pub values: Vec<EnumValueDef>,
    /// The fields of an input object.
    pub inputs: Vec<InputDef>,
}

/// A field of an object or interface.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FieldDef {
    /// The field's name.
    pub name: Name,
    /// The description.
    pub description: Option<String>,
    /// The arguments.
    pub arguments: Vec<InputDef>,
    /// The type of the result.
    pub ty: TypeRef,
    /// The directives.
    pub directives: Vec<DirectiveUse>,
    /// Which block of the type holds the field: 0 for the definition, then one number for each extension.
    pub block: usize,
}

/// An argument, or a field of an input object.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InputDef {
    /// The name.
    pub name: Name,
    /// The description.
    pub description: Option<String>,
    /// The type.
    pub ty: TypeRef,
    /// The default value, as written.
    pub default: Option<ConstValue>,
    /// The directives.
    pub directives: Vec<DirectiveUse>,
}

/// One value of an enum.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EnumValueDef {
    /// The name that clients use.
    pub name: Name,
    /// The description.
    pub description: Option<String>,
    /// The directives.
    pub directives: Vec<DirectiveUse>,
}

/// A type as a field or argument refers to it.
#[derive(Clone, Debug)]
pub enum TypeRef {
    /// `Post`
    Named(Name),
    /// `[Post]`
    List(Box<TypeRef>),
    /// `Post!`; never directly inside another `NonNull`.
    NonNull(Box<TypeRef>),
}

/// A directive where it is applied.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DirectiveUse {
    /// The name, without the `@`.
    pub name: Name,
    /// The arguments. Checking fills in the defaults and wraps a lone value that stands for a list.
    pub arguments: Vec<(Name, ConstValue)>,
    /// On a type, the block that holds the directive, numbered as in [`FieldDef::block`]; otherwise 0.
    pub block: usize,
    /// Set once a fault has been reported for this use, so that later phases leave it and its consequences alone.
    pub faulty: bool,
    /// Set once the directive has had its turn to rewrite the schema for this use.
    pub rewritten: bool,
}

/// The definition of a directive.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DirectiveDef {
    /// The name, without the `@`.
    pub name: Name,
    /// The description.
    pub description: Option<String>,
    /// The arguments.
    pub arguments: Vec<InputDef>,
    /// Whether it may stand more than once in one place.
    pub repeatable: bool,
    /// Where it may stand.
    pub locations: Vec<DirectiveLocation>,
}

impl Document {
    /// The name of the query root.
    pub fn query_name(&self) -> &str {
        self.schema.query.as_deref().unwrap_or("Query")
    }

    /// The name of the mutation root, whether or not that type exists.
    pub fn mutation_name(&self) -> &str {
        self.schema.mutation.as_deref().unwrap_or("Mutation")
    }

    /// The name of the subscription root, whether or not that type exists.
    pub fn subscription_name(&self) -> &str {
        self.schema.subscription.as_deref().unwrap_or("Subscription")
    }

    /// The kind of the named type, the standard scalars included.
    pub fn kind_of(&self, name: &str) -> Option<TypeKind> {
        let standard = || STANDARD_SCALARS.contains(&name).then_some(TypeKind::Scalar);
        self.types.get(name).map(|ty| ty.kind).or_else(standard)
    }

    /// The object types that a value of the named type can have.
    pub fn possible_types(&self, name: &str) -> Vec<&TypeDef> {
        let Some(ty) = self.types.get(name) else { return Vec::new() };
        let is_object = |ty: &&TypeDef| ty.kind == TypeKind::Object;
        match ty.kind {
            TypeKind::Object => vec![ty],
            TypeKind::Union => ty.members.iter().filter_map(|name| self.types.get(&**name)).filter(is_object).collect(),
            TypeKind::Interface => {
                self.types.values().filter(is_object).filter(|ty| ty.interfaces.iter().any(|it| it == name)).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// The scalars that every schema has.
pub const STANDARD_SCALARS: [&str; 5] = ["Int", "Float", "String", "Boolean", "ID"];

impl TypeKind {
    /// The keyword that starts a definition of this kind.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Scalar => "scalar",
            Self::Object => "type",
            Self::Interface => "interface",
            Self::Union => "union",
            Self::Enum => "enum",
            Self::Input => "input",
        }
    }

    /// The kind as a sentence names it, with its article: "an object type".
    pub fn noun(self) -> &'static str {
        match self {
            Self::Scalar => "a scalar",
            Self::Object => "an object type",
            Self::Interface => "an interface",
            Self::Union => "a union",
            Self::Enum => "an enum",
            Self::Input => "an input type",
        }
    }
}

impl InputDef {
    /// An argument or input field without a description, a default or directives.
    pub fn new(name: Name, ty: TypeRef) -> Self {
        Self { name, description: None, ty, default: None, directives: Vec::new() }
    }

    /// Whether a value must be given: the type is non-null and there is no default.
    pub fn is_required(&self) -> bool {
        self.ty.is_non_null() && self.default.is_none()
    }
}

impl TypeDef {
    /// A type with nothing in it.
    pub fn new(name: Name, kind: TypeKind) -> Self {
        Self {
            name,
            kind,
            description: None,
            directives: Vec::new(),
            fields: Vec::new(),
            interfaces: Vec::new(),
            members: Vec::new(),
            values: Vec::new(),
            inputs: Vec::new(),
        }
    }

    /// Whether the type carries `@oneOf`.
    pub fn is_one_of(&self) -> bool {
        self.directives.iter().any(|it| it.name == "oneOf")
    }

    /// The field of that name.
    pub fn field(&self, name: &str) -> Option<&FieldDef> {
        self.fields.iter().find(|field| field.name == name)
    }
}

impl TypeRef {
    /// The named type inside all lists.
    pub fn name(&self) -> &Name {
        match self {
            Self::Named(name) => name,
            Self::List(inner) | Self::NonNull(inner) => inner.name(),
        }
    }

    /// The type without its outer `!`.
    pub fn nullable(&self) -> &Self {
        match self {
            Self::NonNull(inner) => inner,
            other => other,
        }
    }

    /// Whether the type ends in `!`.
    pub fn is_non_null(&self) -> bool {
        matches!(self, Self::NonNull(_))
    }

    /// Whether the type is a list, nullable or not.
    pub fn is_list(&self) -> bool {
        matches!(self.nullable(), Self::List(_))
    }
}

impl fmt::Display for TypeRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name) => name.fmt(f),
            Self::List(item) => write!(f, "[{item}]"),
            Self::NonNull(inner) => write!(f, "{inner}!"),
        }
    }
}

impl DirectiveUse {
    /// A use without arguments.
    pub fn new(name: Name) -> Self {
        Self { name, arguments: Vec::new(), block: 0, faulty: false, rewritten: false }
    }

    /// The value of an argument; a null is a value.
    pub fn argument(&self, name: &str) -> Option<&ConstValue> {
        self.arguments.iter().find(|(it, _)| it == name).map(|(_, value)| value)
    }
}
