//! Ordinary Rust values as the results of fields.

use sea_orm::ModelTrait;
use sealight_db::{Catalog, CatalogError, Entity, Row, Value};

use super::{Data, Source};
use crate::Result;

/// What a resolver can return: a scalar, an entity's model, [`Json`], and options and vectors of those.
///
/// `Kind` only keeps the implementations apart, and is always inferred.
#[diagnostic::on_unimplemented(note = "wrap a value that implements `Serialize` in `sealight::Json`")]
pub trait IntoData<Kind>: Send + 'static {
    /// What the objects among such values are.
    fn source(_catalog: &Catalog) -> Result<Source, CatalogError> {
        Ok(Source::values())
    }

    /// The value as data.
    fn into_data(self, catalog: &Catalog) -> Result<Data>;
}

/// Any `serde` value as the result of a field. The keys of its objects are the fields, as named or in `snake_case`.
#[derive(Clone, Copy, Debug)]
pub struct Json<T>(pub T);

impl<T: serde::Serialize + Send + 'static> IntoData<()> for Json<T> {
    fn into_data(self, _: &Catalog) -> Result<Data> {
        Ok(Value::from(serde_json::to_value(self.0)?).into())
    }
}

macro_rules! leaves {
    ($($leaf:ty),*) => {$(
        impl IntoData<()> for $leaf {
            fn into_data(self, _: &Catalog) -> Result<Data> {
                Ok(Value::from(self).into())
            }
        }
    )*};
}

leaves!(bool, i8, i16, i32, i64, u8, u16, u32, u64, usize, f32, f64, String, &'static str, uuid::Uuid);
leaves!(chrono::NaiveDate, chrono::NaiveTime, chrono::NaiveDateTime, Value, serde_json::Value);
leaves!(chrono::DateTime<chrono::Utc>, chrono::DateTime<chrono::FixedOffset>);

impl IntoData<()> for sea_orm::prelude::Decimal {
    fn into_data(self, _: &Catalog) -> Result<Data> {
        Ok(Value::from(sea_orm::Value::from(self)).into())
    }
}

impl IntoData<()> for () {
    fn into_data(self, _: &Catalog) -> Result<Data> {
        Ok(Data::NULL)
    }
}

macro_rules! untyped {
    ($($data:ty),*) => {$(
        impl IntoData<()> for $data {
            fn source(_: &Catalog) -> Result<Source, CatalogError> {
                Ok(Source::by_type())
            }

            fn into_data(self, _: &Catalog) -> Result<Data> {
                Ok(self.into())
            }
        }
    )*};
}

untyped!(Data, Row);

impl<M: ModelTrait + 'static> IntoData<Entity> for M {
    fn source(catalog: &Catalog) -> Result<Source, CatalogError> {
        catalog.table(&Entity::table_of::<M::Entity>()).map(Source::rows)
    }

    fn into_data(self, catalog: &Catalog) -> Result<Data> {
        Ok(Row::from_entity(catalog, &self)?.into())
    }
}

impl<Kind, T: IntoData<Kind>> IntoData<Option<Kind>> for Option<T> {
    fn source(catalog: &Catalog) -> Result<Source, CatalogError> {
        T::source(catalog)
    }

    fn into_data(self, catalog: &Catalog) -> Result<Data> {
        self.map_or(Ok(Data::NULL), |value| value.into_data(catalog))
    }
}

impl<Kind, T: IntoData<Kind>> IntoData<Vec<Kind>> for Vec<T> {
    fn source(catalog: &Catalog) -> Result<Source, CatalogError> {
        T::source(catalog)
    }

    fn into_data(self, catalog: &Catalog) -> Result<Data> {
        self.into_iter().map(|item| item.into_data(catalog)).collect()
    }
}
