//! Laravel Sanctum's tokens.

use chrono::{TimeDelta, Utc};
use sha2::{Digest, Sha256};

use super::{
    project::{Project, failure},
    server::Server,
    tokens::who,
};
use crate::support::Scratch;

const GUEST: &str = "Unauthenticated.";

/// Each token's secret, its owner's type and key, and the hours from now of its creation and its end.
const TOKENS: [(&str, &str, u8, i64, Option<i64>); 7] = [
    ("lasting", r"App\Models\User", 1, 0, None),
    ("running", r"App\Models\User", 2, 0, Some(1)),
    ("expired", r"App\Models\User", 1, 0, Some(-1)),
    ("old", r"App\Models\User", 1, -3, Some(1)),
    ("team", r"App\Models\Team", 1, 0, None),
    ("namesake", r"App\Partners\User", 1, 0, None),
    ("orphan", r"App\Models\User", 9, 0, None),
];

async fn with_tokens() -> Scratch {
    let scratch = Scratch::new().await;
    let time = |hours| (Utc::now() + TimeDelta::hours(hours)).format("'%F %T'").to_string();
    let rows = TOKENS.iter().zip(1..).map(|((secret, owner, key, created, end), id)| {
        let owner = owner.replace('\\', scratch.pick([r"\", r"\", r"\\"]));
        let (hash, end) = (Sha256::digest(secret), end.map_or("null".into(), time));
        format!("({id}, '{owner}', {key}, '{hash:x}', '[\"*\"]', {}, {end})", time(*created))
    });
    let (rows, ty) = (Vec::from_iter(rows).join(", "), scratch.pick(["datetime", "timestamp(0)", "timestamp null"]));
    let tables = format!(
        "create table users (id integer primary key, name text not null);
         insert into users values (1, 'Ada'), (2, 'Bram');
         create table personal_access_tokens (id bigint primary key, tokenable_type varchar(255), tokenable_id bigint,
           token varchar(64), abilities text, created_at {ty}, expires_at {ty});
         insert into personal_access_tokens values {rows}"
    );
    scratch.run(&tables).await;
    scratch
}

async fn assert_users(options: &[&str], settings: &str, cases: &[(&str, &str)]) {
    let (project, scratch) = (Project::new().await, with_tokens().await);
    project.write("sealight.toml", settings);
    let server = Server::start(project.command(&["serve", "--sanctum", "--database", &scratch.url]).args(options));
    for (token, expected) in cases {
        assert_eq!(who(&server, &format!("Bearer {token}")).await, *expected, "{token}");
    }
}

#[tokio::test]
async fn a_token_signs_its_user_in_until_it_expires() {
    let hash = format!("1|{:x}", Sha256::digest("lasting"));
    assert_users(
        &[],
        "",
        &[
            ("1|lasting", "Ada"),
            ("lasting", "Ada"),
            ("2|running", "Bram"),
            ("4|old", "Ada"),
            ("3|expired", GUEST),
            ("2|lasting", GUEST),
            ("1|", GUEST),
            (&hash, GUEST),
            ("5|team", GUEST),
            ("6|namesake", GUEST),
            ("7|orphan", GUEST),
        ],
    )
    .await;
}

#[tokio::test]
async fn the_expiration_also_ends_a_token_by_its_age() {
    assert_users(&["--sanctum-expiration", "120"], "", &[("1|lasting", "Ada"), ("4|old", GUEST), ("3|expired", GUEST)])
        .await;
}

#[tokio::test]
async fn the_settings_say_which_class_and_which_guard_are_meant() {
    assert_users(&[], r"morph_prefix = 'App\Partners\'", &[("6|namesake", "Ada"), ("1|lasting", GUEST)]).await;
    assert_users(&[], "auth.guards = ['sanctum', 'api']", &[("1|lasting", "Ada")]).await;
    assert_users(&[], "auth.guards = ['api', 'sanctum']", &[("1|lasting", GUEST)]).await;
}

#[tokio::test]
async fn without_the_table_the_server_does_not_start() {
    failure(
        &mut Project::new().await.command(&["serve", "--sanctum", "--listen", "127.0.0.1:0"]),
        &["personal_access_tokens"],
    );
}
