//! The outline of a schema: what can be selected where, and which arguments are required.

use async_graphql::dynamic::{
    Field, FieldFuture, InputValue, Interface, InterfaceField, Object, Scalar, Schema, SchemaBuilder, Subscription,
    SubscriptionField, SubscriptionFieldFuture, Type, TypeRef, Union,
};
use async_graphql_parser::types::OperationType;
use async_graphql_value::ConstValue;
use futures_util::stream;
use sealight_sdl::{Document, FieldDef, InputDef, TypeDef, TypeKind};

use super::{super::schema::root, SUBSCRIPTION_ROOT};

/// The type of every argument: a scalar that takes anything. No document can spell the name.
const ANY_VALUE: &str = "any value";

pub(super) fn outline(schema: &Document) -> SchemaBuilder {
    let mutation = root(schema, OperationType::Mutation).map(|ty| ty.name.as_str());
    let subscription = root(schema, OperationType::Subscription);
    let mut builder = Schema::build(schema.query_name(), mutation, subscription.map(|_| SUBSCRIPTION_ROOT))
        .register(Scalar::new(ANY_VALUE));
    if let Some(ty) = subscription {
        let field = SubscriptionField::new(SUBSCRIPTION_ROOT, TypeRef::named(ty.name.as_str()), |_| {
            SubscriptionFieldFuture::new(async { Ok(stream::empty::<async_graphql::Result<ConstValue>>()) })
        });
        builder = builder.register(Subscription::new(SUBSCRIPTION_ROOT).field(field));
    }
    for ty in schema.types.values() {
        builder = builder.register(named_type(ty));
    }
    builder
}

fn named_type(ty: &TypeDef) -> Type {
    let name = ty.name.as_str();
    match ty.kind {
        TypeKind::Object => {
            let object = ty.interfaces.iter().map(|it| it.as_str()).fold(Object::new(name), Object::implement);
            ty.fields.iter().map(object_field).fold(object, Object::field).into()
        }
        // An interface's own interfaces do not matter here, since each object lists them all.
        TypeKind::Interface => {
            ty.fields.iter().map(interface_field).fold(Interface::new(name), Interface::field).into()
        }
        TypeKind::Union => ty.members.iter().map(|it| it.as_str()).fold(Union::new(name), Union::possible_type).into(),
        TypeKind::Scalar | TypeKind::Enum | TypeKind::Input => Scalar::new(name).into(),
    }
}

fn object_field(field: &FieldDef) -> Field {
    let bare = Field::new(field.name.as_str(), result_type(field), |_| FieldFuture::Value(None));
    field.arguments.iter().map(argument).fold(bare, Field::argument)
}

fn interface_field(field: &FieldDef) -> InterfaceField {
    let bare = InterfaceField::new(field.name.as_str(), result_type(field));
    field.arguments.iter().map(argument).fold(bare, InterfaceField::argument)
}

/// Without lists and `!`, because async-graphql refuses `String!` as an implementation of `String`.
fn result_type(field: &FieldDef) -> TypeRef {
    TypeRef::named(field.ty.name().as_str())
}

fn argument(input: &InputDef) -> InputValue {
    let ty = if input.ty.is_non_null() { TypeRef::named_nn(ANY_VALUE) } else { TypeRef::named(ANY_VALUE) };
    let argument = InputValue::new(input.name.as_str(), ty);
    if input.default.is_some() { argument.default_value(true) } else { argument }
}
