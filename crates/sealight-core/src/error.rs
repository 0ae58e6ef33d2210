//! The failure of a field or a request, sorted into what a client may see and what it may not.

use std::{
    any::Any,
    fmt,
    sync::{Arc, Once},
};

use sea_orm::DbErr;
use sealight_db::{DbError, Violation};
use serde_json::{Map, Value as Json};

/// The result of a resolver or another hook.
pub type Result<T, E = Error> = std::result::Result<T, E>;

type Cause = dyn std::error::Error + Send + Sync;

/// Why a field has no value.
///
/// One made by [`new`](Self::new) is shown to the client. Any other error converts with `?`, and is then internal:
/// it is logged, and the client learns only that something failed.
///
/// ```
/// # use sealight_core::Error;
/// let sold_out = Error::new("The show is sold out.").with_code("SOLD_OUT").with_extension("seats", 0);
/// assert!(!sold_out.is_internal());
/// assert!(Error::from(std::io::Error::other("disk full")).is_internal());
/// ```
#[derive(Clone)]
pub struct Error(Arc<Details>);

#[derive(Clone)]
struct Details {
    message: String,
    extensions: Map<String, Json>,
    cause: Option<Arc<Cause>>,
    is_internal: bool,
    logged: Arc<Once>,
}

impl Error {
    /// An error whose message is meant for the client.
    pub fn new(message: impl Into<String>) -> Self {
        let (extensions, logged) = (Map::new(), Arc::new(Once::new()));
        Self(Arc::new(Details { message: message.into(), extensions, cause: None, is_internal: false, logged }))
    }

    /// An error that the client caused with its input, with the code `BAD_USER_INPUT`.
    pub fn bad_input(message: impl Into<String>) -> Self {
        Self::new(message).with_code("BAD_USER_INPUT")
    }

    /// The error for a guest where a user is needed, with the code `UNAUTHENTICATED`.
    pub fn unauthenticated() -> Self {
        Self::new("Unauthenticated.").with_code("UNAUTHENTICATED")
    }

    /// The error for something that the user may not do, with the code `FORBIDDEN`.
    pub fn forbidden() -> Self {
        Self::new("You are not allowed to do this.").with_code("FORBIDDEN")
    }

    /// From a subscription's resolver: this subscriber does not get this event, and is not told so.
    pub fn skip_event() -> Self {
        SkippedEvent.into()
    }

    /// An error whose message is only for the log.
    pub fn internal(message: impl Into<String>) -> Self {
        Self::new(message).edit(|details| details.is_internal = true)
    }

    /// The error for a request that asks for too much, with the code `LIMIT_EXCEEDED`.
    pub fn over_limit(message: impl Into<String>) -> Self {
        Self::new(message).with_code("LIMIT_EXCEEDED")
    }

    /// An internal error for a panic that was caught.
    #[doc(hidden)]
    pub fn from_panic(payload: &(dyn Any + Send)) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Self::internal(format!("panicked: {}", text.unwrap_or("no message")))
    }

    /// Sets `extensions.code`.
    #[must_use]
    pub fn with_code(self, code: &str) -> Self {
        self.with_extension("code", code)
    }

    /// Adds an entry to `extensions`.
    #[must_use]
    pub fn with_extension(self, key: &str, value: impl Into<Json>) -> Self {
        self.edit(|details| drop(details.extensions.insert(key.to_owned(), value.into())))
    }

    /// The message, masked or not.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The entries of `extensions`.
    pub fn extensions(&self) -> &Map<String, Json> {
        &self.0.extensions
    }

    /// Whether the message is kept from the client.
    pub fn is_internal(&self) -> bool {
        self.0.is_internal
    }

    /// The error that this one was converted from, if it has that type.
    pub fn downcast_ref<E: std::error::Error + 'static>(&self) -> Option<&E> {
        let cause = self.0.cause.as_deref()?;
        match cause.downcast_ref() {
            Some(DbError::Violation(_, inner) | DbError::Conflict(inner) | DbError::Other(inner))
                if !cause.is::<E>() =>
            {
                (inner as &dyn Any).downcast_ref()
            }
            _ => cause.downcast_ref(),
        }
    }

    pub(crate) fn is_conflict(&self) -> bool {
        matches!(self.downcast_ref(), Some(DbError::Conflict(_)))
    }

    /// What the client gets. An internal error is logged, once however many fields share it.
    pub(crate) fn for_client(&self, debug: bool) -> Self {
        if !self.is_internal() {
            return self.clone();
        }
        self.0.logged.call_once(|| tracing::error!(error = self.message(), "a field failed"));
        let masked = Self::new("Internal server error.").with_code("INTERNAL_SERVER_ERROR");
        if debug { masked.with_extension("debugMessage", self.message()) } else { masked }
    }

    fn edit(mut self, edit: impl FnOnce(&mut Details)) -> Self {
        edit(Arc::make_mut(&mut self.0));
        self
    }

    fn from_database(error: &DbError) -> Self {
        match error {
            DbError::Violation(violation, _) => Self::new(error.to_string()).with_code(match violation {
                Violation::Unique => "UNIQUE_VIOLATION",
                Violation::ForeignKey => "FOREIGN_KEY_VIOLATION",
                Violation::NotNull => "NOT_NULL_VIOLATION",
                Violation::TooLong => "VALUE_TOO_LONG",
                Violation::Check => "CHECK_VIOLATION",
                _ => "BAD_USER_INPUT",
            }),

            DbError::InvalidValue(message) => Self::bad_input(message),
            DbError::TooManyRows(most) => Self::too_many_objects(*most),
            DbError::Conflict(_) => Self::new("A concurrent change got in the way. Try again.").with_code("CONFLICT"),
            _ => Self::internal(error.to_string()),
        }
    }

    pub(crate) fn too_many_objects(most: u64) -> Self {
        Self::over_limit(format!("The response would hold more than {most} objects."))
    }
}

impl<E: std::error::Error + Send + Sync + 'static> From<E> for Error {
    fn from(error: E) -> Self {
        let cause: Arc<Cause> = match (&error as &dyn Any).downcast_ref::<DbErr>() {
            Some(error) => Arc::new(DbError::from(error.clone())),
            None => Arc::new(error),
        };
        if let Some(carried) = cause.downcast_ref().and_then(Carried::find) {
            return carried.clone();
        }
        let error = cause.downcast_ref().map_or_else(|| Self::internal(cause.to_string()), Self::from_database);
        error.edit(|details| details.cause = Some(cause))
    }
}

/// Lets an entity's hook refuse a write with an error for the client: `Err(Error::bad_input("Too late.").into())`.
impl From<Error> for DbErr {
    fn from(error: Error) -> Self {
        // The only kind of `DbErr` that keeps a value of another type.
        Self::TryIntoErr { from: "sealight::Error", into: "DbErr", source: Arc::new(Carried(error)) }
    }
}

/// An error on its way through the database's code.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Carried(Error);

impl Carried {
    fn find(error: &DbError) -> Option<&Error> {
        match error {
            DbError::Refused(refusal) => refusal.downcast_ref(),
            DbError::Other(DbErr::TryIntoErr { source, .. }) => source.downcast_ref().map(|Self(error)| error),
            _ => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error").field("message", &self.0.message).field("extensions", &self.0.extensions).finish()
    }
}

/// Runs an application's code, and turns its panic into an error.
pub(crate) fn contained<T>(run: impl FnOnce() -> Result<T>) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).unwrap_or_else(|it| Err(Error::from_panic(&*it)))
}

#[derive(Debug, thiserror::Error)]
#[error("only a subscription can skip an event")]
pub(crate) struct SkippedEvent;
