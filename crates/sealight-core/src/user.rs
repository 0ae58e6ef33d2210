//! Who sends a request.

use std::{fmt, sync::Arc, time::SystemTime};

use sea_orm::ModelTrait;
use sealight_db::{Catalog, CatalogError, Db, Filter, Key, Query, Row, Value};
use serde_json::Value as Json;

use crate::{Result, schema::Schema};

type ToRow = dyn Fn(&Catalog) -> Result<Row, CatalogError> + Send + Sync;

/// Says who is signed in. An authentication layer puts it among the request's extensions.
#[derive(Clone)]
pub struct SignedIn {
    identity: Identity,
    guard: Option<String>,
    until: Option<SystemTime>,
    claims: Json,
}

#[derive(Clone)]
enum Identity {
    Key(Value),
    Entity(Arc<ToRow>),
}

impl SignedIn {
    /// The user with this primary key. The row is read once for the request; if there is none, it is a guest's.
    ///
    /// In a database without the user model's table, the key alone stands for the user.
    pub fn with_key(key: impl Into<Value>) -> Self {
        Self { identity: Identity::Key(key.into()), guard: None, until: None, claims: Json::Null }
    }

    /// A user whose row the application has read already.
    pub fn as_entity(user: impl ModelTrait + Sync + 'static) -> Self {
        let identity = Identity::Entity(Arc::new(move |catalog| Row::from_entity(catalog, &user)));
        Self { identity, guard: None, until: None, claims: Json::Null }
    }

    /// Names the guard that admitted the user, if it is not the default one.
    #[must_use]
    pub fn guard(self, name: impl Into<String>) -> Self {
        Self { guard: Some(name.into()), ..self }
    }

    /// Adds attributes that the row does not have, such as the claims of a token.
    #[must_use]
    pub fn claims(self, claims: Json) -> Self {
        Self { claims, ..self }
    }

    /// Says when the sign-in runs out. A subscription that lasts longer goes on as a guest's.
    #[must_use]
    pub fn until(self, end: SystemTime) -> Self {
        Self { until: Some(end), ..self }
    }

    pub(crate) async fn load(self, schema: &Schema, db: &Db) -> Result<Option<User>> {
        if self.until.is_some_and(|end| end <= SystemTime::now()) {
            return Ok(None);
        }
        let guard = self.guard.or_else(|| schema.settings.auth.guards.first().cloned()).unwrap_or_default();
        let row = match (self.identity, &schema.user_model) {
            (Identity::Key(key), None) => return Ok(Some(User { key, row: None, guard, claims: self.claims })),
            (Identity::Key(key), Some(model)) => {
                let Some(key) = Key::new(model.key(), [&key]) else { return Ok(None) };
                let mut query = Query::new(model);
                query.filter(Filter::keys(model.key(), [key]));
                db.first(query).await?
            }
            (Identity::Entity(to_row), _) => Some(to_row(&schema.catalog)?),
        };
        Ok(row.map(|row| {
            let key = row.key().and_then(|key| key.first().cloned()).unwrap_or_default();
            User { key, row: Some(row), guard, claims: self.claims }
        }))
    }
}

impl fmt::Debug for SignedIn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SignedIn").field("guard", &self.guard).finish_non_exhaustive()
    }
}

/// The signed-in user of a request.
#[derive(Clone, Debug)]
pub struct User {
    key: Value,
    row: Option<Row>,
    guard: String,
    claims: Json,
}

impl User {
    /// The primary key.
    pub fn key(&self) -> &Value {
        &self.key
    }

    /// The row, as it was when the request began.
    pub fn row(&self) -> Option<&Row> {
        self.row.as_ref()
    }

    /// The name of the guard that admitted the user.
    pub fn guard(&self) -> &str {
        &self.guard
    }

    /// The attributes that came with the sign-in, or null.
    pub fn claims(&self) -> &Json {
        &self.claims
    }

    /// A column of the row, or else a claim. `id` is the key if nothing else has that name.
    pub fn attribute(&self, name: &str) -> Option<Value> {
        let column = self.row.as_ref().and_then(|row| row.value(name).cloned());
        let claim = || self.claims.get(name).cloned().map(Value::from);
        column.or_else(claim).or_else(|| (name == "id").then(|| self.key.clone()))
    }
}
