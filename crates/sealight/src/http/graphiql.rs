//! The page that runs GraphiQL in a browser.

use axum::{
    body::Bytes,
    response::Html,
    routing::{MethodRouter, get},
};

/// To move to another version, change each address together with its `integrity`: the Base64 of the SHA-384 of that
/// file in the npm package.
const PAGE: &str = include_str!("graphiql.html");

/// Serves GraphiQL, an editor for operations, which it sends to `endpoint`.
///
/// The browser loads the editor's files from unpkg.com, and refuses any that differ from the pinned versions.
///
/// ```
/// fn app(api: sealight::Sealight) -> axum::Router {
///     api.router().route("/", sealight::graphiql("/graphql"))
/// }
/// ```
pub fn graphiql<S: Clone + Send + Sync + 'static>(endpoint: &str) -> MethodRouter<S> {
    graphiql_with_cdn(endpoint, "https://unpkg.com")
}

/// Like [`graphiql`], with the editor's files from another address. Below it must be these files of the npm packages:
///
/// - `graphiql@3.9.0/graphiql.min.css`
/// - `graphiql@3.9.0/graphiql.min.js`
/// - `react@18.3.1/umd/react.production.min.js`
/// - `react-dom@18.3.1/umd/react-dom.production.min.js`
///
/// Another origin must allow them to be read with CORS, or the browser cannot check them.
pub fn graphiql_with_cdn<S: Clone + Send + Sync + 'static>(endpoint: &str, cdn: &str) -> MethodRouter<S> {
    let page = PAGE.replace("{endpoint}", &escape(endpoint)).replace("{cdn}", &escape(cdn.trim_end_matches('/')));
    get(Html(Bytes::from(page)))
}

/// For HTML text and quoted attributes. A brace is escaped too, so that no value can pass for a placeholder.
fn escape(text: &str) -> String {
    let escape = |it| if "&<>\"'{".contains(it) { format!("&#{};", u32::from(it)) } else { String::from(it) };
    text.chars().map(escape).collect()
}
