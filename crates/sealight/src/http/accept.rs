//! Chooses the form of the response by the `Accept` header.

use std::cmp::Reverse;

use axum::http::{HeaderMap, header};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    /// Has the status 200 for any request that is well-formed.
    Json,
    GraphqlResponse,
    EventStream,
}

/// With the ranges that cover each, from the widest. Only JSON answers a wildcard, since any client can read it.
const FORMATS: [(Format, &[&str]); 3] = [
    (Format::Json, &["*/*", "application/*", "application/json"]),
    (Format::GraphqlResponse, &["application/graphql-response+json"]),
    (Format::EventStream, &["text/event-stream"]),
];

impl Format {
    /// The one with the highest quality; among equals one that is named, and then the first.
    pub(super) fn negotiate(headers: &HeaderMap) -> Option<Self> {
        let values = headers.get_all(header::ACCEPT).iter().filter_map(|value| value.to_str().ok());
        let mut ranges = values.flat_map(|value| value.split(',')).filter(|it| !it.trim().is_empty()).peekable();
        if ranges.peek().is_none() {
            return Some(Self::Json);
        }
        // For each format, the narrowest range that covers it.
        let mut found = [None; FORMATS.len()];
        for (position, range) in ranges.enumerate() {
            let (name, parameters) = range.split_once(';').unwrap_or((range, ""));
            for ((_, names), found) in FORMATS.iter().zip(&mut found) {
                if let Some(width) = names.iter().rev().position(|it| it.eq_ignore_ascii_case(name.trim())) {
                    *found = (*found).max(Some((Reverse(width), Reverse(position), thousandths(parameters))));
                }
            }
        }
        let ranked = FORMATS.iter().zip(found).filter_map(|((format, _), found)| {
            let (width, position, quality) = found?;
            (quality > 0).then_some(((quality, width, position), *format))
        });
        ranked.max_by_key(|(rank, _)| *rank).map(|(_, format)| format)
    }
}

fn thousandths(parameters: &str) -> u16 {
    let quality = parameters.split(';').find_map(|it| it.trim().strip_prefix(['q', 'Q'])?.strip_prefix('='));
    quality.and_then(|it| it.parse::<f32>().ok()).map_or(1000, |it| (it * 1000.0) as u16)
}
