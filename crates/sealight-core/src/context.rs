//! What every hook can know about the request.

use std::sync::Arc;

use sealight_db::{Catalog, Db, Filter, Model, RowRules};
use serde::de::DeserializeOwned;

use crate::{Input, Result, Settings, SignedIn, User, request::ForeignData, schema::Schema};

/// The request, its user and the database. Cheap to clone.
#[derive(Clone)]
pub struct Context {
    request: Arc<RequestState>,
    db: Db,
}

struct RequestState {
    schema: Arc<Schema>,
    extensions: http::Extensions,
    user: Option<User>,
}

impl Context {
    pub(crate) async fn new(schema: Arc<Schema>, mut extensions: http::Extensions) -> Result<Self> {
        let db = schema.db.logged_to(extensions.remove());
        let user = match extensions.remove::<SignedIn>() {
            Some(signed_in) => Box::pin(signed_in.load(&schema, &db)).await?,
            None => None,
        };
        let has_rules = !schema.row_rules.is_empty();
        let unrestricted = Self { request: Arc::new(RequestState { schema, extensions, user }), db };
        let rules = has_rules.then(|| Box::new(Rules(unrestricted.clone())) as Box<dyn RowRules>);
        Ok(Self { db: unrestricted.db.for_request(rules), request: unrestricted.request })
    }

    /// The database. Inside a mutation's field, it is that field's transaction.
    pub fn db(&self) -> &Db {
        &self.db
    }

    /// The models.
    pub fn catalog(&self) -> &Catalog {
        &self.schema().catalog
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        &self.schema().settings
    }

    /// The signed-in user.
    pub fn user(&self) -> Option<&User> {
        self.request.user.as_ref()
    }

    /// The signed-in user's key, if there is one and it fits `T`.
    pub fn user_id<T: DeserializeOwned>(&self) -> Option<T> {
        Input::Value(self.user()?.key().clone()).parse().ok()
    }

    /// A value that a layer put among the request's extensions.
    pub fn get<T: Send + Sync + 'static>(&self) -> Option<&T> {
        let extensions = &self.request.extensions;
        extensions.get().or_else(|| extensions.get::<ForeignData>()?.get())
    }

    pub(crate) fn schema(&self) -> &Schema {
        &self.request.schema
    }

    pub(crate) fn in_transaction(&self) -> Self {
        Self { request: self.request.clone(), db: self.db.in_transaction() }
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context").field("user", &self.user().map(User::key)).finish_non_exhaustive()
    }
}

struct Rules(Context);

impl RowRules for Rules {
    fn filter(&self, model: &Model, lifted: &[String]) -> Filter {
        let rules = self.0.schema().row_rules.get(model).into_iter().flatten();
        let in_force = rules.filter(|rule| rule.name.as_ref().is_none_or(|name| !lifted.contains(name)));
        Filter::all(in_force.map(|rule| (rule.filter)(&self.0)))
    }
}
