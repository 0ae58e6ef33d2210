//! RS256 and ES256 tokens, and their audience and issuer.

use jsonwebtoken::{Algorithm, EncodingKey, Header};
use serde_json::{Value as Json, json};

use super::{
    project::{Project, failure},
    server::Server,
    tokens::{in_hours, signed_with, who},
};

const RSA: &str = include_str!("keys/test-only-rsa.pem");
const RSA_PUBLIC: &str = include_str!("keys/test-only-rsa.pub.pem");
const EC: &str = include_str!("keys/test-only-ec.pem");
const EC_PUBLIC: &str = include_str!("keys/test-only-ec.pub.pem");
const OTHER_EC: &str = include_str!("keys/test-only-ec-other.pem");

fn signed(algorithm: Algorithm, pem: &str, claims: &Json) -> String {
    let key = if algorithm == Algorithm::ES256 { EncodingKey::from_ec_pem } else { EncodingKey::from_rsa_pem };
    jsonwebtoken::encode(&Header::new(algorithm), claims, &key(pem.as_bytes()).unwrap()).unwrap()
}

#[tokio::test]
async fn each_key_admits_only_its_own_signatures_in_its_own_algorithm() {
    let project = Project::new().await;
    project.write("rsa.pem", RSA_PUBLIC);
    project.write("ec.pem", EC_PUBLIC);
    let server =
        Server::start(&mut project.command(&["serve", "--jwt-public-key", "rsa.pem", "--jwt-public-key", "ec.pem"]));
    let claims = json!({ "sub": "1", "exp": in_hours(1) });
    for (kind, token, expected) in [
        ("RS256", signed(Algorithm::RS256, RSA, &claims), "Ada"),
        ("ES256", signed(Algorithm::ES256, EC, &claims), "Ada"),
        ("another key", signed(Algorithm::ES256, OTHER_EC, &claims), "Unauthenticated."),
        ("another algorithm", signed(Algorithm::RS512, RSA, &claims), "Unauthenticated."),
        ("expired", signed(Algorithm::ES256, EC, &json!({ "sub": "1", "exp": in_hours(-1) })), "Unauthenticated."),
        ("HS256 over the RSA key", signed_with(Algorithm::HS256, RSA_PUBLIC, &claims), "Unauthenticated."),
        ("HS256 over the EC key", signed_with(Algorithm::HS256, EC_PUBLIC, &claims), "Unauthenticated."),
    ] {
        assert_eq!(who(&server, &format!("Bearer {token}")).await, expected, "{kind}");
    }
}

#[tokio::test]
async fn a_token_must_have_the_audience_and_the_issuer_that_are_asked_for() {
    let project = Project::new().await;
    project.write("ec.pem", EC_PUBLIC);
    let options = ["serve", "--jwt-public-key", "ec.pem", "--jwt-audience", "blog", "--jwt-issuer", "login"];
    let server = Server::start(&mut project.command(&options));
    for (mut claims, expected) in [
        (json!({ "aud": "blog", "iss": "login" }), "Ada"),
        (json!({ "aud": ["shop", "blog"], "iss": "login" }), "Ada"),
        (json!({ "aud": "shop", "iss": "login" }), "Unauthenticated."),
        (json!({ "aud": "blog", "iss": "other" }), "Unauthenticated."),
        (json!({ "aud": [], "iss": "login" }), "Unauthenticated."),
        (json!({ "aud": 1, "iss": "login" }), "Unauthenticated."),
        (json!({ "aud": "blog", "iss": null }), "Unauthenticated."),
        (json!({ "aud": "blog" }), "Unauthenticated."),
        (json!({ "iss": "login" }), "Unauthenticated."),
    ] {
        (claims["sub"], claims["exp"]) = (1.into(), in_hours(1).into());
        assert_eq!(
            who(&server, &format!("Bearer {}", signed(Algorithm::ES256, EC, &claims))).await,
            expected,
            "{claims}"
        );
    }
}

#[tokio::test]
async fn a_file_without_a_public_key_stops_the_start() {
    let project = Project::new().await;
    project.write("private.pem", EC);
    project.write("text.pem", "no key");
    for (file, reason) in
        [("private.pem", "a private key"), ("text.pem", "no RSA or P-256 key"), ("absent.pem", "os error 2")]
    {
        // With no schema, a server that took the file would fail too, instead of running for ever.
        failure(
            &mut project.command(&["serve", "--schema", "absent.graphql", "--jwt-public-key", file]),
            &[file, reason],
        );
    }
}
