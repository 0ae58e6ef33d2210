//! The page that runs GraphiQL.

use axum::Router;

use super::server::Server;
use crate::support::Scratch;

#[tokio::test]
async fn the_blog_serves_graphiql_with_a_hash_for_each_file() {
    let scratch = Scratch::new().await;
    let response = Server::blog(&scratch).await.get("/").await.error_for_status().unwrap();
    assert_eq!(response.headers()["content-type"], "text/html; charset=utf-8");
    let page = response.text().await.unwrap();
    assert!(page.contains(r#"data-endpoint="/graphql""#), "{page}");
    let files: Vec<_> = page.split('<').filter(|tag| tag.contains(r#"="https://"#)).collect();
    assert_eq!(files.len(), 4, "{page}");
    assert!(files.iter().all(|tag| tag.contains("crossorigin") && tag.contains(r#"integrity="sha384-"#)), "{page}");
}

#[tokio::test]
async fn the_endpoint_and_the_cdn_are_escaped() {
    let app = Router::new().route("/", sealight::graphiql_with_cdn(r#"/api?a="1"&b={cdn}"#, "/<it's>/"));
    let page = Server::start(app).await.get("/").await.text().await.unwrap();
    assert!(page.contains(r#"data-endpoint="/api?a=&#34;1&#34;&#38;b=&#123;cdn}""#), "{page}");
    assert!(page.contains(r#"src="/&#60;it&#39;s&#62;/graphiql@"#), "{page}");
    assert!(!page.contains("https://") && !page.contains("<it"), "{page}");
}
