//! What every hook can know about the request.

use std::sync::Arc;

use sealight_db::{Catalog, Db, RowRules};
use serde::de::DeserializeOwned;

use crate::{
    Input, Reads, Result, Settings, SignedIn, User, background::Deferred, request::ForeignData, rules::RequestRules,
    schema::Schema,
};

/// The request, its user and the database. Cheap to clone.
#[derive(Clone)]
pub struct Context {
    request: Arc<RequestState>,
    db: Db,
    /// The database without its replica, if it has one.
    primary: Option<Arc<Db>>,
    reads: Option<Reads>,
}

struct RequestState {
    schema: Arc<Schema>,
    extensions: http::Extensions,
    user: Option<User>,
    deferred: Deferred,
}

impl Context {
    pub(crate) async fn new(schema: Arc<Schema>, mut extensions: http::Extensions, may_lag: bool) -> Result<Self> {
        let db = schema.db.logged_to(extensions.remove());
        let user = match extensions.remove::<SignedIn>() {
            Some(signed_in) => Box::pin(signed_in.load(&schema, &db)).await?,
            None => None,
        };
        let has_rules = !schema.rules.is_empty();
        let unrestricted = Self {
            request: Arc::new(RequestState { schema, extensions, user, deferred: Deferred::default() }),
            db,
            primary: None,
            reads: None,
        };
        let for_request = |may_lag| {
            let rules = has_rules.then(|| Box::new(RequestRules(unrestricted.clone())) as Box<dyn RowRules>);
            unrestricted.db.for_request(rules, may_lag)
        };
        let db = for_request(may_lag);
        Ok(Self { primary: db.may_lag().then(|| for_request(false).into()), db, ..unrestricted })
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
        self.reads.iter().for_each(Reads::note_user);
        self.request.user.as_ref()
    }

    /// The signed-in user's key, if there is one and it fits `T`.
    pub fn user_id<T: DeserializeOwned>(&self) -> Option<T> {
        Input::Value(self.user()?.key().clone()).parse().ok()
    }

    /// A value that a layer put among the request's extensions.
    pub fn get<T: Send + Sync + 'static>(&self) -> Option<&T> {
        self.reads.iter().for_each(Reads::note_extension);
        let extensions = &self.request.extensions;
        extensions.get().or_else(|| extensions.get::<ForeignData>()?.get())
    }

    /// The cache, counters and broadcasts that all instances share.
    pub fn store(&self) -> &sealight_store::Store {
        &self.schema().store
    }

    /// A text that is the same for two requests only if the row rules show them the same rows.
    pub fn rules_in_force(&self) -> String {
        let unwatched = Self { reads: None, ..self.with_db(self.db.unrestricted()) };
        let ruled = self.catalog().models().iter().filter_map(|it| Some((it, self.schema().rules.rows.get(it)?)));
        let each = ruled.flat_map(|(model, rules)| rules.iter().map(move |rule| (model, rule)));
        each.map(|(model, (name, filter))| format!("{model:?} {name:?} {:?};", filter(&unwatched))).collect()
    }

    pub(crate) fn watch_reads(&mut self) -> Reads {
        let reads = Reads::within(self.reads.take());
        self.reads.insert(reads).clone()
    }

    pub(crate) fn read_from_primary(&mut self) {
        // A transaction is on the primary already.
        if let Some(primary) = self.primary.take().filter(|_| self.db.may_lag() && !self.db.is_in_transaction()) {
            self.db = Arc::unwrap_or_clone(primary);
        }
    }

    pub(crate) fn deferred(&self) -> &Deferred {
        &self.request.deferred
    }

    pub(crate) fn schema(&self) -> &Schema {
        &self.request.schema
    }

    pub(crate) fn in_transaction(&self) -> Self {
        self.with_db(self.db.in_transaction())
    }

    pub(crate) fn with_db(&self, db: Db) -> Self {
        Self { request: self.request.clone(), db, primary: self.primary.clone(), reads: self.reads.clone() }
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context").field("user", &self.request.user.as_ref().map(User::key)).finish_non_exhaustive()
    }
}
