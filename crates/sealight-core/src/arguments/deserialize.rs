//! Reads an [`Input`] into any `serde` type.

use sealight_db::{Column, Value};
use serde::{
    Deserializer,
    de::{
        Error as _, IntoDeserializer, Visitor,
        value::{MapDeserializer, SeqDeserializer},
    },
    forward_to_deserialize_any,
};
use serde_json::Error;

use super::Input;

#[derive(Clone, Copy)]
pub(super) struct Reader<'i>(pub &'i Input);

impl IntoDeserializer<'_, Error> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! numbers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            match self.0 {
                Input::Value(digits @ (Value::Text(_) | Value::Decimal(_))) => {
                    let number: Result<serde_json::Number, _> = digits.to_string().parse();
                    number.map_err(|_| Error::custom("expected a number"))?.$method(visitor)
                }
                _ => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0 {
            Input::Value(value) => value.to_json().deserialize_any(visitor),
            Input::Row(row) => {
                let cell = |column| Some((Column::name(column), Input::Value(row.get(column)?.clone())));
                let cells: Vec<_> = row.model().columns().iter().filter_map(cell).collect();
                MapDeserializer::new(cells.iter().map(|(name, cell)| (*name, Reader(cell)))).deserialize_any(visitor)
            }
            Input::List(items) => SeqDeserializer::new(items.iter().map(Reader)).deserialize_any(visitor),
            Input::Object(fields) => {
                // Of two entries under one name the later is the value, and serde would refuse the pair.
                let last =
                    fields.iter().filter(|it| fields.get(it.name()).is_some_and(|own| std::ptr::eq(own, it.value())));
                MapDeserializer::new(last.map(|it| (it.name(), Reader(it.value())))).deserialize_any(visitor)
            }
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0 {
            // chrono's types with a zone insist on an offset, and those without refuse one.
            Input::Value(Value::DateTime(instant)) => {
                let zone = if std::any::type_name::<V::Value>().ends_with("NaiveDateTime") { "" } else { "Z" };
                visitor.visit_string(format!("{}T{}{zone}", instant.date(), instant.time()))
            }
            Input::Value(number @ Value::Int(_)) => visitor.visit_string(number.to_string()),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.0.to_json().deserialize_enum(name, variants, visitor)
    }

    numbers!(deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_f32 deserialize_f64);
    numbers!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);

    forward_to_deserialize_any! {
        bool i128 u128 char bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
