//! Data as bytes, for caches and broadcasts. Other instances and later releases read them, so the format may only grow.

use sealight_db::{Catalog, StoredRow, StoredValue};
use serde::{Deserialize, Serialize};

use super::Data;

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
enum Stored {
    Value(StoredValue),
    Row(StoredRow),
    List(Vec<Stored>),
    Record(Vec<Stored>),
    Typed(String, Box<Stored>),
}

impl Data {
    /// The data as bytes, unless there is an error in it. Its rows must have all their columns.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        serde_json::to_vec(&store(self)?).ok()
    }

    /// The reverse of [`to_bytes`](Self::to_bytes), unless the bytes are damaged or the tables have changed.
    pub fn from_bytes(bytes: &[u8], catalog: &Catalog) -> Option<Self> {
        restore(serde_json::from_slice(bytes).ok()?, catalog)
    }
}

fn store(data: &Data) -> Option<Stored> {
    let all = |items: &[Data]| items.iter().map(store).collect::<Option<_>>();
    Some(match data {
        Data::Value(value) => Stored::Value(value.into()),
        Data::Row(row) => Stored::Row(row.into()),
        Data::List(items) => Stored::List(all(items)?),
        Data::Record(parts) => Stored::Record(all(parts)?),
        Data::Typed(typed) => Stored::Typed(typed.0.clone(), store(&typed.1)?.into()),
        Data::Error(_) => return None,
    })
}

fn restore(stored: Stored, catalog: &Catalog) -> Option<Data> {
    let all = |items: Vec<Stored>| items.into_iter().map(|item| restore(item, catalog)).collect::<Option<_>>();
    Some(match stored {
        Stored::Value(value) => Data::Value(value.restore()?),
        Stored::Row(row) => Data::Row(row.restore(catalog)?),
        Stored::List(items) => Data::List(all(items)?),
        Stored::Record(parts) => Data::Record(all(parts)?),
        Stored::Typed(name, object) => Data::typed(name, restore(*object, catalog)?),
    })
}
