//! The answer to one operation.

use async_graphql_parser::Pos;
use serde::Serialize;
use serde_json::{Map, Value as Json};

use crate::Error;

/// How the JSON of every response with data begins, so that the data never has to be copied.
pub(crate) const DATA_PREFIX: &[u8] = b"{\"data\":";

/// The data, already written as JSON, and the errors.
#[derive(Clone, Debug)]
pub struct Response {
    /// Starts with [`DATA_PREFIX`]; `None` if the request was refused before it ran.
    pub(crate) data: Option<Vec<u8>>,
    pub(crate) errors: Vec<ResponseError>,
    extensions: Map<String, Json>,
    headers: http::HeaderMap,
}

#[derive(Clone, Debug)]
pub(crate) struct ResponseError {
    pub error: Error,
    locations: Vec<Pos>,
    /// From the failed field up to the root, as it is found out.
    pub path_upwards: Vec<Json>,
}

impl ResponseError {
    pub(crate) fn new(error: Error, locations: Vec<Pos>) -> Self {
        Self { error, locations, path_upwards: Vec::new() }
    }

    pub(crate) fn only(error: Error) -> Vec<Self> {
        vec![Self::new(error, Vec::new())]
    }
}

impl Serialize for ResponseError {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Wire<'e> {
            message: &'e str,
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            locations: &'e [Pos],
            #[serde(skip_serializing_if = "Vec::is_empty")]
            path: Vec<&'e Json>,
            #[serde(skip_serializing_if = "Map::is_empty")]
            extensions: &'e Map<String, Json>,
        }
        let (message, extensions) = (self.error.message(), self.error.extensions());
        let path = self.path_upwards.iter().rev().collect();
        Wire { message, locations: &self.locations, path, extensions }.serialize(serializer)
    }
}

impl Response {
    pub(crate) fn new(data: Option<Vec<u8>>, errors: Vec<ResponseError>) -> Self {
        Self { data, errors, extensions: Map::new(), headers: http::HeaderMap::new() }
    }

    pub(crate) fn with_null_data(self) -> Self {
        Self { data: Some([DATA_PREFIX, b"null"].concat()), ..self }
    }

    /// The answer to a request that is refused before it runs.
    pub fn refusal(error: &Error) -> Self {
        Self::new(None, ResponseError::only(error.for_client(false)))
    }

    /// Whether the operation ran. If not, the request itself was at fault.
    pub fn has_data(&self) -> bool {
        self.data.is_some()
    }

    /// The errors, as the client sees them.
    pub fn errors(&self) -> impl ExactSizeIterator<Item = &Error> {
        self.errors.iter().map(|it| &it.error)
    }

    /// Adds an entry to the response's `extensions`.
    pub fn add_extension(&mut self, key: &str, value: impl Into<Json>) {
        self.extensions.insert(key.to_owned(), value.into());
    }

    /// The headers that go with the response over HTTP.
    pub fn headers_mut(&mut self) -> &mut http::HeaderMap {
        &mut self.headers
    }

    /// The response as the bytes of a JSON object.
    pub fn into_bytes(self) -> Vec<u8> {
        let (mut json, separator) = self.data.map_or((Vec::new(), b'{'), |data| (data, b','));
        if !self.errors.is_empty() {
            json.push(separator);
            json.extend_from_slice(b"\"errors\":");
            json.extend(serde_json::to_vec(&self.errors).unwrap_or_else(|_| b"[]".into()));
        }
        if !self.extensions.is_empty() {
            json.extend_from_slice(format!(",\"extensions\":{}", Json::from(self.extensions)).as_bytes());
        }
        json.push(b'}');
        json
    }

    /// The response as a JSON value.
    pub fn into_json(self) -> Json {
        self.parse()
    }

    /// Only data that is nested too deeply for serde_json fails to parse.
    fn parse<T: serde::de::DeserializeOwned + Default>(self) -> T {
        let refusal = |error| Self::refusal(&Error::over_limit(format!("The response is unreadable: {error}.")));
        let parsed = serde_json::from_slice(&self.into_bytes());
        parsed.or_else(|error| serde_json::from_slice(&refusal(error).into_bytes())).unwrap_or_default()
    }
}

impl From<Response> for async_graphql::Response {
    fn from(mut response: Response) -> Self {
        let headers = std::mem::take(&mut response.headers);
        response.parse::<Self>().http_headers(headers)
    }
}
