//! Requests that a page of another site could send.

use serde_json::json;

use super::{
    served::{Served, data, refusal},
    socket::Socket,
};

const REFUSED: &str = "403 CROSS_SITE_REQUEST";

#[tokio::test]
async fn a_body_that_a_form_could_send_needs_a_header() {
    let served = Served::new("").await;
    for (media_type, body) in [
        ("text/plain", r#"{"query": "{ echo }"}"#),
        ("Application/X-WWW-Form-Urlencoded; charset=utf-8", "query=%7B+echo+%7D"),
    ] {
        let request = || served.post().header("Content-Type", media_type).body(body);
        assert_eq!(refusal(request().header("Authorization", "Basic YTpi")).await, REFUSED);
        assert_eq!(data(request().header("GraphQL-Require-Preflight", "1")).await, json!({ "echo": null }));
    }
    assert_eq!(refusal(served.post().header("Content-Type", "multipart/form-data; boundary=b")).await, REFUSED);
    let bare = served.post().header("Content-Type", "application/graphql").body("{ echo }");
    assert_eq!(data(bare).await, json!({ "echo": null }));
}

#[tokio::test]
async fn a_get_from_a_foreign_page_needs_a_header_or_a_listed_origin() {
    let served = Served::new("http.origins = ['https://app.example']").await;
    let from = |site| served.get(&[("query", "{ echo }")]).header("Sec-Fetch-Site", site);
    for request in [from("cross-site"), from("same-site").header("Origin", "https://other.example")] {
        assert_eq!(refusal(request).await, REFUSED);
    }
    for request in [
        from("same-origin"),
        from("none"),
        from("cross-site").header("Origin", "https://app.example"),
        from("cross-site").header("Content-Type", "application/json"),
        from("cross-site").header("Apollo-Require-Preflight", "true"),
    ] {
        assert_eq!(data(request).await, json!({ "echo": null }));
    }
}

#[tokio::test]
async fn a_websocket_opens_only_for_its_own_origin_and_the_listed_ones() {
    let status = async |served: &Served, headers: &[(&'static str, &str)]| {
        Socket::try_open(served.address, headers).await.err().unwrap_or(101)
    };
    let served = Served::new("http.origins = ['https://app.example']").await;
    let own = format!("http://{}", served.address);
    for (origin, expected) in
        [(&*own, 101), ("https://app.example", 101), ("https://app.example.test", 403), ("null", 403)]
    {
        assert_eq!(status(&served, &[("origin", origin)]).await, expected, "{origin}");
    }
    let open = Served::new("http.origins = ['*']").await;
    assert_eq!(status(&open, &[("origin", "https://other.example")]).await, 101);
    assert_eq!(status(&open, &[("origin", "https://other.example"), ("cookie", "session=1")]).await, 403);
}
