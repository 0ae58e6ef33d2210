//! What is wrong with a request, in bounded space.

use std::fmt::Display;

use async_graphql_parser::Pos;

const MAX_FAULTS: usize = 100;
/// In bytes. Messages quote the request, which can be long.
const MAX_MESSAGE: usize = 500;

/// A reason to refuse a request, meant for the client.
#[derive(Clone, Debug)]
pub(crate) struct RequestFault {
    /// What is wrong.
    pub message: String,
    /// Where in the request's text.
    pub locations: Vec<Pos>,
    /// Whether a limit refuses the request, which may well be valid.
    pub is_over_limit: bool,
}

impl RequestFault {
    pub(super) fn new(message: impl Display, locations: impl IntoIterator<Item = Pos>) -> Self {
        let mut message = message.to_string();
        if message.len() > MAX_MESSAGE {
            message.truncate(message.floor_char_boundary(MAX_MESSAGE));
            message.push('…');
            message.shrink_to_fit();
        }
        Self { message, locations: locations.into_iter().collect(), is_over_limit: false }
    }
}

/// The first distinct faults of one document.
#[derive(Default)]
pub(super) struct Faults {
    found: Vec<RequestFault>,
    reported: usize,
}

impl Faults {
    /// Once the list is full, `message` is not even formatted.
    pub(super) fn add(&mut self, message: impl Display, locations: impl IntoIterator<Item = Pos>) {
        if self.reported == MAX_FAULTS {
            return;
        }
        self.reported += 1;
        let fault = RequestFault::new(message, locations);
        // A fault inside a fragment is met once for each spread.
        if !self.found.iter().any(|it| it.locations == fault.locations && it.message == fault.message) {
            self.found.push(fault);
        }
    }

    /// The faults in the order of the text, if there are any.
    pub(super) fn finish(mut self) -> Result<(), Vec<RequestFault>> {
        self.found.sort_by(|a, b| a.locations.cmp(&b.locations));
        if self.found.is_empty() { Ok(()) } else { Err(self.found) }
    }
}
