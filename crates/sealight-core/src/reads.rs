//! What a value has depended on, for a wrapper that keeps it.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering::Relaxed},
};

/// Notes whether the code behind a call has looked at who sent the request.
#[derive(Clone, Debug)]
pub struct Reads(Arc<Notes>);

#[derive(Debug)]
struct Notes {
    user: AtomicBool,
    extension: AtomicBool,
    /// Those of an earlier wrapper, which still cover the steps after this one.
    outer: Option<Reads>,
}

impl Reads {
    /// Whether it has asked for the user.
    pub fn user(&self) -> bool {
        self.0.user.load(Relaxed)
    }

    /// Whether it has asked for one of the request's extensions.
    pub fn extension(&self) -> bool {
        self.0.extension.load(Relaxed)
    }

    /// Starts with what `outer` has noted so far, since that may have shaped the call.
    pub(crate) fn within(outer: Option<Self>) -> Self {
        let (user, extension) = (outer.as_ref().is_some_and(Self::user), outer.as_ref().is_some_and(Self::extension));
        Self(Arc::new(Notes { user: user.into(), extension: extension.into(), outer }))
    }

    pub(crate) fn note_user(&self) {
        self.0.user.store(true, Relaxed);
        self.0.outer.iter().for_each(Self::note_user);
    }

    pub(crate) fn note_extension(&self) {
        self.0.extension.store(true, Relaxed);
        self.0.outer.iter().for_each(Self::note_extension);
    }
}
