//! Directives about the signed-in user.

pub(crate) mod current_user;
pub(crate) mod guard;
pub(crate) mod inject;
pub(crate) mod where_auth;

use sealight_core::{Binder, Context, Error, FieldBinder, User};
use sealight_sdl::{ConstValue, Fault};

/// The ways to sign in that a directive accepts.
pub(crate) struct Guards(Vec<String>);

impl Guards {
    /// Those in the directive's argument of that name.
    fn listed(binder: &Binder<'_>, argument: &str) -> Result<Self, Fault> {
        let names = match binder.directive().argument(argument) {
            Some(ConstValue::List(names)) => &names[..],
            _ => &[],
        };
        let names =
            names.iter().filter_map(|it| if let ConstValue::String(name) = it { Some(name.clone()) } else { None });
        Self::new(binder, names.collect()).map_err(|fault| fault.at(binder.directive().span_of(argument)))
    }

    /// No names stand for the default guard.
    pub(crate) fn new(binder: &Binder<'_>, names: Vec<String>) -> Result<Self, Fault> {
        let known = &binder.settings().auth.guards;
        if let Some(name) = names.iter().find(|name| !known.contains(name)) {
            let fault = Fault::new(format!("there is no guard `{name}`")).suggest(name, known);
            return Err(fault.help("list it under `auth.guards` in the settings"));
        }
        Ok(Self(if names.is_empty() { known.iter().take(1).cloned().collect() } else { names }))
    }

    /// Refuses the field to all whom none of these guards admitted.
    pub(crate) fn protect(self, field: &mut FieldBinder<'_>) {
        field.guard(move |call| self.user(call).map(drop).ok_or_else(Error::unauthenticated));
    }

    /// The signed-in user, if one of these guards admitted them.
    pub(crate) fn user<'c>(&self, context: &'c Context) -> Option<&'c User> {
        context.user().filter(|user| self.0.iter().any(|guard| guard == user.guard()))
    }
}
