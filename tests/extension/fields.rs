//! `@method`, `@middleware`, `@feature`, `@namespace`, and fields that code adds.

use sealight::{
    Builder, Data, Error,
    directive::Fault,
    sdl::{Span, parse_field, parse_types},
    testing::{self, Mock},
};
use serde_json::json;

use crate::authorization::{
    assert_mentions,
    teams::{self, post},
};

#[tokio::test]
async fn a_method_gets_the_whole_model_and_the_arguments() {
    let scratch = teams::database().await;
    let with_methods = |sdl| {
        teams::schema(&scratch, sdl).method(post::Entity, "shout", |post, _| Ok(post.title.to_uppercase())).method(
            post::Entity,
            "scaledViews",
            |post, call| Ok(post.views * call.arg::<i64>("by")?),
        )
    };
    let sdl = r#"
        type Query { posts(ids: [ID!] @whereKey): [Post!]! @all }
        type Post { shout: String! @method  views(by: Int!): Int! @method(name: "scaledViews") }"#;
    let response = with_methods(sdl).test().await.query("{ posts(ids: [1, 3]) { shout views(by: 2) } }").await;
    response.assert_data(json!({ "posts": [{ "shout": "A", "views": 20 }, { "shout": "C", "views": 40 }] }));

    let faulty = "type Query { posts: [Post!] @all users: [User!] @all } type Post { shuot: ID @method } type User { shout: ID @method }";
    assert_mentions(
        &with_methods(faulty).faults().await,
        [
            "no method `shuot` is registered for the model `Post`",
            "no method `shout` is registered for the model `User`",
        ],
    );
}

fn marking(builder: Builder, name: &'static str) -> Builder {
    builder.middleware(name, move |call, next| async move {
        let mark = |value| match value {
            Data::Value(text) => Data::Value(format!("{name}({text})").into()),
            other => other,
        };
        Ok(next.run(call).await?.into_iter().map(mark).collect())
    })
}

#[tokio::test]
async fn middleware_runs_outermost_first_and_covers_only_its_block() {
    let sdl = r#"
        type Query @middleware(checks: ["a"]) { all: String @mock @middleware(checks: ["App\\Http\\b", "api:auth"]) }
        extend type Query { bare: String @mock  shut: String @mock(key: "shut") @middleware(checks: ["shut"]) }
        extend type Query @group(middleware: ["api:auth"]) { grouped: String @mock }"#;
    let api = ["a", "b", "api:auth"]
        .into_iter()
        .fold(testing::without_database().schema(sdl), marking)
        .middleware("shut", |_, _| async { Err(Error::forbidden()) })
        .mock(Mock::value("x"))
        .mock(Mock::never().key("shut"))
        .test()
        .await;
    let response = api.query("{ all bare grouped shut }").await;
    response.assert_error_code("FORBIDDEN");
    assert_eq!(
        *response.data(),
        json!({ "all": "a(b(api:auth(x)))", "bare": "x", "grouped": "api:auth(x)", "shut": null })
    );
}

#[tokio::test]
async fn a_feature_decides_which_parts_exist() {
    let sdl = r#"
        type Query {
          old: Int @feature(name: "beta", when: INACTIVE)
          new(flag: Int @feature(name: "App\\Features\\beta")): Int @feature(name: "beta")
          always(input: Input): Int
        }
        input Input { a: Int b: Int @feature(name: "beta") }
        type Preview @feature(name: "beta") { a: Int }"#;
    let with = |settings| {
        let builder = testing::without_database().schema(sdl).settings(teams::settings(settings));
        ["Query.old", "Query.new", "Query.always"]
            .iter()
            .fold(builder, |it, name| it.resolver(name, |_| async { Ok(1) }))
    };
    for (settings, is_on) in [("features.beta = true", true), ("features.beta = false", false)] {
        let printed = with(settings).test().await.api().sdl();
        let has = ["new(flag: Int)", "b: Int", "Preview", "old:"].map(|part| printed.contains(part));
        assert_eq!(has, [is_on, is_on, is_on, !is_on], "{printed}");
    }
    assert_mentions(&with("features.betta = true").faults().await, ["the settings have no feature `beta`", "`betta`"]);
}

#[tokio::test]
async fn a_namespace_picks_between_resolvers_of_one_name() {
    let sdl = r#"
        type Query { bare: String @field(resolver: "Who@name") }
        extend type Query @namespace(field: "App\\Blog") {
          ofType: String @field(resolver: "Who@name")
          ofField: String @field(resolver: "Who@name") @namespace(field: "App\\Shop\\")
        }
        extend type Query @group(namespace: "App\\Shop") { ofGroup: String @field(resolver: "Who@name") }"#;
    let api = testing::without_database()
        .schema(sdl)
        .resolver("Who@name", |_| async { Ok("bare") })
        .resolver(r"App\Blog\Who@name", |_| async { Ok("blog") })
        .resolver(r"App\Shop\Who@name", |_| async { Ok("shop") })
        .test()
        .await;
    let response = api.query("{ bare ofType ofField ofGroup }").await;
    response.assert_data(json!({ "bare": "bare", "ofType": "blog", "ofField": "shop", "ofGroup": "shop" }));
}

#[tokio::test]
async fn what_code_adds_to_the_schema_has_its_directives_run() {
    let scratch = teams::database().await;
    let builder =
        teams::schema(&scratch, r#"type Query { count: Int @count(model: "Tag") }"#).edit_schema(|document| {
            for ty in parse_types("type Tag { title: String }", Span::default())? {
                document.types.insert(ty.name.to_string(), ty);
            }
            document.types["Query"].fields.push(parse_field("tags: [Tag!]! @paginate", Span::default())?);
            Ok(())
        });
    let response = builder.clone().test().await.query("{ tags(first: 1) { data { title } } }").await;
    response.assert_data(json!({ "tags": { "data": [{ "title": "a" }] } }));
    assert_mentions(&builder.edit_schema(|_| Err(Fault::new("no plugins found"))).faults().await, ["no plugins found"]);
}

#[tokio::test]
async fn a_resolver_for_a_field_that_does_not_exist_fails_the_build() {
    let scratch = teams::database().await;
    let sdl = r#"type Query { posts: [Post!] @all } type Post { title: String  other: String @field(resolver: "Post.named") }"#;
    let report = teams::schema(&scratch, sdl)
        .resolver("Post.titel", |_| async { Ok("masked") })
        .resolver("Post.named", |_| async { Ok("used by its name") })
        .faults()
        .await;
    assert_mentions(
        &report,
        ["the resolver `Post.titel` is registered, but `Post` has no such field", "`title`", "1 fault"],
    );
}
