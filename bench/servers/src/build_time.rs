//! How long a large schema takes to build, from its text and the catalog of a SQLite database.

use std::time::Instant;

use sea_orm::ConnectionTrait;
use sealight::Sealight;

use crate::Outcome;

const ROUNDS: usize = 9;

pub(crate) async fn report() -> Outcome {
    measure("500 types, each with relations, a paginated list and a create", 500, by_hand).await?;
    measure("100 related types with `@crud`", 100, generated).await
}

/// The tables form a ring: each belongs to the one before it.
async fn measure(subject: &str, count: usize, sdl: fn(usize, usize, usize) -> String) -> Outcome {
    let (db, mut schema) = (sealight::connect("sqlite::memory:").await?, String::new());
    for own in 0..count {
        let (before, after) = ((own + count - 1) % count, (own + 1) % count);
        db.execute_unprepared(&format!(
            "create table item{own}s (id integer primary key, owner_id integer references item{before}s (id),
             title text not null, slug text unique, views integer not null default 0, rating double,
             created_at datetime, updated_at datetime)"
        ))
        .await?;
        schema += &sdl(before, own, after);
    }
    let mut times = Vec::new();
    for _ in 0..ROUNDS {
        let start = Instant::now();
        let api = Sealight::builder(db.clone()).schema("scalar DateTime type Query type Mutation").schema(&schema);
        let _built = api.build().await?;
        times.push(start.elapsed().as_millis());
    }
    times.sort_unstable();
    println!("| Building {subject} | {} ms |", times[ROUNDS / 2]);
    Ok(())
}

fn by_hand(before: usize, own: usize, after: usize) -> String {
    format!(
        r#"type Item{own} {{
          id: ID! title: String! slug: String views: Int! rating: Float created_at: DateTime
          owner: Item{before} @belongsTo
          parts: [Item{after}!]! @hasMany
        }}
        extend type Query {{
          item{own}(id: ID! @whereKey): Item{own} @find
          item{own}s(slug: String @eq): [Item{own}!]! @paginate
        }}
        extend type Mutation {{ createItem{own}(title: String! @rules(apply: ["max:80"])): Item{own} @create }}
        "#
    )
}

fn generated(before: usize, own: usize, after: usize) -> String {
    format!(
        r#"type Item{own} @crud {{
          id: ID! title: String! @rules(apply: ["max:80"]) slug: String views: Int! rating: Float created_at: DateTime
          owner: Item{before} @belongsTo
          parts: [Item{after}!]! @hasMany
        }}
        "#
    )
}
