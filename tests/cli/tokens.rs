//! Which bearer tokens sign a user in.

use jsonwebtoken::{Algorithm, EncodingKey, Header};
use serde_json::{Value as Json, json};

use super::{
    project::{Project, failure},
    server::{Server, answer},
};

const SECRET: &str = "thirty-two-bytes-for-tests-only!";
/// `{"alg":"none","typ":"JWT"}`
const UNSIGNED_HEADER: &str = "eyJhbGciOiJub25lIiwidHlwIjoiSldUIn0";

pub(super) fn in_hours(hours: i64) -> i64 {
    chrono::Utc::now().timestamp() + hours * 3600
}

pub(super) fn signed_with(algorithm: Algorithm, secret: &str, claims: &Json) -> String {
    jsonwebtoken::encode(&Header::new(algorithm), claims, &EncodingKey::from_secret(secret.as_bytes()).unwrap())
        .unwrap()
}

fn signed(claims: &Json) -> String {
    signed_with(Algorithm::HS256, SECRET, claims)
}

/// The user's name, or else the error's message.
pub(super) async fn who(server: &Server, authorization: &str) -> String {
    let (_, body) = answer(server.query("{ me { name } }").header("Authorization", authorization)).await;
    body["data"]["me"]["name"].as_str().or(body["errors"][0]["message"].as_str()).unwrap().into()
}

#[tokio::test]
async fn a_valid_token_signs_in_the_user_whose_key_is_its_subject() {
    let project = Project::new().await;
    let server = Server::start(project.command(&["serve"]).env("SEALIGHT_JWT_SECRET", SECRET));
    for (scheme, claims, name) in [
        ("Bearer", json!({ "sub": "1", "exp": in_hours(1) }), "Ada"),
        ("Bearer", json!({ "sub": 2, "exp": in_hours(1) }), "Bram"),
        ("bearer", json!({ "sub": "2", "exp": in_hours(1), "nbf": in_hours(-1), "aud": "blog" }), "Bram"),
    ] {
        assert_eq!(who(&server, &format!("{scheme} {}", signed(&claims))).await, name, "{claims}");
    }
}

#[tokio::test]
async fn any_other_token_is_a_guests() {
    let project = Project::new().await;
    let server = Server::start(project.command(&["serve"]).env("SEALIGHT_JWT_SECRET", SECRET));
    let exp = in_hours(1);
    let claims = json!({ "sub": "1", "exp": exp });
    let (ada, bram) = (signed(&claims), signed(&json!({ "sub": "2", "exp": exp })));
    let [ada_parts, bram_parts] = [&ada, &bram].map(|token| Vec::from_iter(token.split('.')));
    for (flaw, token) in [
        ("another secret", signed_with(Algorithm::HS256, &SECRET.to_uppercase(), &claims)),
        ("another algorithm", signed_with(Algorithm::HS512, &SECRET.repeat(2), &claims)),
        ("another's signature", [ada_parts[0], ada_parts[1], bram_parts[2]].join(".")),
        ("no signature", [ada_parts[0], ada_parts[1], ""].join(".")),
        ("alg: none", [UNSIGNED_HEADER, ada_parts[1], ""].join(".")),
        ("expired", signed(&json!({ "sub": "1", "exp": in_hours(-1) }))),
        ("no expiry", signed(&json!({ "sub": "1" }))),
        ("an expiry that is no time", signed(&json!({ "sub": "1", "exp": "never" }))),
        ("not valid yet", signed(&json!({ "sub": "1", "exp": in_hours(2), "nbf": exp }))),
        ("no subject", signed(&json!({ "exp": exp }))),
        ("a subject that is no key", signed(&json!({ "sub": true, "exp": exp }))),
        ("an unknown user", signed(&json!({ "sub": "404", "exp": exp }))),
        ("no JWT", "1".into()),
    ] {
        assert_eq!(who(&server, &format!("Bearer {token}")).await, "Unauthenticated.", "{flaw}");
    }
    assert_eq!(who(&server, &format!("Basic {ada}")).await, "Unauthenticated.");
    assert_eq!(who(&server, &format!("Bearer {ada}")).await, "Ada");
}

#[tokio::test]
async fn without_a_secret_everyone_is_a_guest() {
    let project = Project::new().await;
    let server = Server::start(project.command(&["serve"]).env("SEALIGHT_JWT_SECRET", ""));
    let token = signed(&json!({ "sub": "1", "exp": in_hours(1) }));
    assert_eq!(who(&server, &format!("Bearer {token}")).await, "Unauthenticated.");
}

#[tokio::test]
async fn a_short_secret_stops_the_start() {
    let (project, short) = (Project::new().await, &SECRET[1..]);
    // With no schema, a server that took the secret would fail too, instead of running for ever.
    let mut serve = project.command(&["serve", "--schema", "absent.graphql"]);
    let said = failure(serve.env("SEALIGHT_JWT_SECRET", short), &["SEALIGHT_JWT_SECRET", "32 bytes"]);
    assert!(!said.contains(short));
}
