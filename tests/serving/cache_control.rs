//! The value of the `Cache-Control` header.

use sealight::{Request, SignedIn};

use crate::support::Scratch;

#[tokio::test]
async fn the_strictest_hint_among_the_selected_fields_counts() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "type Query {
          post: Post @first @cacheControl(maxAge: 100)  unhinted: Post @first  country: Country @first
          posts: [Post!]! @paginate @cacheControl(maxAge: 90)
          linked: [Post!]! @paginate(type: CONNECTION) @cacheControl(maxAge: 80)
        }
        type Mutation { post: Post @first @cacheControl(maxAge: 100) }
        type Post {
          id: ID  views: Int @cacheControl(maxAge: 5)  body: String @cacheControl(maxAge: 200, scope: PRIVATE)
          title: String @guard  category: Category  user: User @cacheControl(inheritMaxAge: true)
        }
        type User { country: Country } type Category { id: ID } type Country @cacheControl(maxAge: 50) { id: ID }";
    let api = scratch.schema(sdl).test().await;
    let header = async |request: Request| api.api().execute(request).await.headers_mut()["cache-control"].clone();
    for (query, expected) in [
        ("{ post { id } }", "max-age=100, public"),
        ("{ post { ... on Post { views } } }", "max-age=5, public"),
        ("{ post { id views @skip(if: true) } }", "max-age=100, public"),
        ("{ post { body } }", "max-age=100, private"),
        ("{ post { user { __typename } } }", "max-age=100, public"),
        ("{ post { user { country { id } } } }", "max-age=50, public"),
        ("{ country { id } }", "max-age=50, public"),
        ("{ posts(first: 1) { data { id } paginatorInfo { total } } }", "max-age=90, public"),
        ("{ linked(first: 1) { edges { node { id } } pageInfo { total } } }", "max-age=80, public"),
        ("{ post { category { id } } }", "no-cache, private"),
        ("{ post { id } unhinted { id } }", "no-cache, private"),
        ("{ post { title } }", "no-cache, private"),
        ("mutation { post { id } }", "no-cache, private"),
    ] {
        assert_eq!(header(query.into()).await, expected, "{query}");
    }
    assert_eq!(header(Request::new("{ post { id } }").with(SignedIn::with_key(1))).await, "max-age=100, private");

    let unhinted = scratch.schema("type Query { post: Post @first } type Post { id: ID }").test().await;
    assert!(unhinted.api().execute("{ post { id } }").await.headers_mut().is_empty());
}
