//! A field's arguments, from the request's text to what its resolver gets.

pub(crate) mod coerce;
mod deserialize;
pub(crate) mod prepare;
mod validate;

use sealight_db::{Row, Text, Value};
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

pub use self::validate::Validation;
use crate::{Error, Result, schema::InputId};

/// The value of an argument or an input field. An enum is its stored value, and an `ID` is text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Input {
    /// A scalar, an enum or null.
    Value(Value),
    /// A list.
    List(Vec<Input>),
    /// An input object.
    Object(Arguments),
    /// A row that a directive has looked up by what the client sent.
    Row(Row),
}

/// The arguments of a field, or the fields of an input object, in the schema's order. What was not sent is absent.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arguments(Vec<Argument>);

/// One entry of [`Arguments`].
#[derive(Clone, Debug, PartialEq)]
pub struct Argument {
    pub(crate) name: Text,
    pub(crate) value: Input,
    pub(crate) id: Option<InputId>,
    pub(crate) is_nullable: bool,
    pub(crate) is_injected: bool,
    pub(crate) lacks_variable: bool,
}

impl Input {
    /// Null.
    pub const NULL: Self = Self::Value(Value::Null);

    /// Whether this is null.
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Value(Value::Null))
    }

    /// The scalar or enum, if this is one.
    pub fn as_value(&self) -> Option<&Value> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    /// The text, if this is text.
    pub fn as_str(&self) -> Option<&str> {
        self.as_value()?.as_str()
    }

    /// The input object, if this is one.
    pub fn as_object(&self) -> Option<&Arguments> {
        if let Self::Object(fields) = self { Some(fields) } else { None }
    }

    /// The row, if this is one.
    pub fn as_row(&self) -> Option<&Row> {
        if let Self::Row(row) = self { Some(row) } else { None }
    }

    /// The items of a list. Null has none, and anything else is its own only item.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            Self::Value(Value::Null) => &[],
            other => std::slice::from_ref(other),
        }
    }

    /// The whole input as one value, in which an object is JSON and a row is its key.
    pub fn to_value(&self) -> Value {
        match self {
            Self::Value(value) => value.clone(),
            Self::List(items) => items.iter().map(Self::to_value).collect(),
            Self::Object(fields) => Value::Json(fields.to_json().into()),
            Self::Row(row) => row.key().and_then(|key| key.first().cloned()).unwrap_or_default(),
        }
    }

    /// The input as JSON.
    pub fn to_json(&self) -> Json {
        match self {
            Self::Value(value) => value.to_json(),
            Self::List(items) => items.iter().map(Self::to_json).collect(),
            Self::Object(fields) => fields.to_json(),
            Self::Row(row) => row.to_json(),
        }
    }

    /// The input as a Rust value. Digits read as a number where `T` wants one, so that an `ID` can fill an `i64`.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(deserialize::Reader(self)).map_err(|error| Error::bad_input(format!("Invalid value: {error}.")))
    }

    /// How many input objects stand inside one another.
    pub(crate) fn object_depth(&self) -> usize {
        match self {
            Self::Value(_) | Self::Row(_) => 0,
            Self::List(items) => items.iter().map(Self::object_depth).max().unwrap_or(0),
            Self::Object(fields) => 1 + fields.iter().map(|it| it.value.object_depth()).max().unwrap_or(0),
        }
    }

    /// Replaces each scalar that is not null, at any depth.
    pub fn map_leaves(&mut self, map: &(impl Fn(Value) -> Result<Value> + ?Sized)) -> Result<()> {
        match self {
            Self::Value(Value::Null) | Self::Row(_) => {}
            Self::Value(value) => *value = map(std::mem::take(value))?,
            Self::List(items) => items.iter_mut().try_for_each(|item| item.map_leaves(map))?,
            Self::Object(fields) => fields.iter_mut().try_for_each(|field| field.value.map_leaves(map))?,
        }
        Ok(())
    }
}

impl<T: Into<Value>> From<T> for Input {
    fn from(value: T) -> Self {
        Self::Value(value.into())
    }
}

impl Arguments {
    /// The value of that name. One that was sent as null is there.
    pub fn get(&self, name: &str) -> Option<&Input> {
        self.0.iter().rfind(|it| *it.name == *name).map(Argument::value)
    }

    /// The value of that name, unless it is absent or null.
    pub fn given(&self, name: &str) -> Option<&Input> {
        self.get(name).filter(|value| !value.is_null())
    }

    /// The value of that name, to change it.
    pub fn get_mut(&mut self, name: &str) -> Option<&mut Input> {
        self.0.iter_mut().rfind(|it| *it.name == *name).map(Argument::value_mut)
    }

    /// Sets a value.
    pub fn insert(&mut self, name: &str, value: impl Into<Input>) {
        self.entry(name).value = value.into();
    }

    /// Takes a value out.
    pub fn remove(&mut self, name: &str) -> Option<Input> {
        let at = self.0.iter().rposition(|it| *it.name == *name)?;
        Some(self.0.remove(at).value)
    }

    /// The entries.
    pub fn iter(&self) -> std::slice::Iter<'_, Argument> {
        self.0.iter()
    }

    /// The entries, to change their values.
    pub fn iter_mut(&mut self) -> std::slice::IterMut<'_, Argument> {
        self.0.iter_mut()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The entries as a JSON object.
    pub fn to_json(&self) -> Json {
        Json::Object(self.0.iter().map(|it| (it.name.to_string(), it.value.to_json())).collect())
    }

    pub(crate) fn entry(&mut self, name: &str) -> &mut Argument {
        let at = self.0.iter().rposition(|it| *it.name == *name).unwrap_or(self.0.len());
        if at == self.0.len() {
            self.0.push(Argument::new(name.into(), Input::NULL, None, true));
        }
        &mut self.0[at]
    }
}

impl<'a> IntoIterator for &'a Arguments {
    type Item = &'a Argument;
    type IntoIter = std::slice::Iter<'a, Argument>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl Argument {
    pub(crate) fn new(name: Text, value: Input, id: Option<InputId>, is_nullable: bool) -> Self {
        Self { name, value, id, is_nullable, is_injected: false, lacks_variable: false }
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The value.
    pub fn value(&self) -> &Input {
        &self.value
    }

    /// The value, to change it.
    pub fn value_mut(&mut self) -> &mut Input {
        &mut self.value
    }

    /// Whether its type, or the type of its items if it is a list, allows null.
    pub fn is_nullable(&self) -> bool {
        self.is_nullable
    }

    /// Whether the server put it, or something inside it, there with [`Call::inject`](crate::Call::inject).
    pub fn is_injected(&self) -> bool {
        self.is_injected
    }

    /// Whether this argument of a field names, at any depth, a variable that was not sent. Its value then says less
    /// than the operation's text does.
    pub fn lacks_variable(&self) -> bool {
        self.lacks_variable
    }
}
