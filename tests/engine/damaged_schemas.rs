//! A sound schema, damaged at random: each version builds or is refused, and none panics.

use crate::support::Scratch;

const SOUND: &str = include_str!("damaged.graphql");
const VERSIONS: u64 = 100;
const QUERY: &str = "{ users { data { name posts(first: 1) { data { id } } } } __schema { types { name } } }";

/// Words, strings and directives, each with the punctuation that follows it.
fn pieces() -> Vec<(&'static str, &'static str)> {
    let is_word = |c: char| c.is_alphanumeric() || "_@\".,>".contains(c);
    let (mut pieces, mut rest) = (Vec::new(), SOUND);
    while !rest.is_empty() {
        let (word, after) = rest.split_at(rest.find(|c| !is_word(c)).unwrap_or(rest.len()));
        let (gap, after) = after.split_at(after.find(is_word).unwrap_or(after.len()));
        pieces.push((word, gap));
        rest = after;
    }
    pieces
}

/// Most changes swap a word for one of its own kind, so that the damage gets past the parser.
fn damage(seed: u64) -> String {
    let (mut random, mut pieces) = (fastrand::Rng::with_seed(seed), pieces());
    let kind =
        |word: &str| word.chars().next().map(|c| if c.is_alphabetic() { c.is_uppercase().into() } else { c as u32 });
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..pieces.len());
        let (word, gap) = pieces[at];
        let alike: Vec<_> = pieces.iter().map(|it| it.0).filter(|it| kind(it) == kind(word)).collect();
        pieces[at] = match random.u8(..12) {
            0 => ("", gap),
            1 => (word, pieces[random.usize(..pieces.len())].1),
            2 if word.starts_with('"') => (random.choice([r#""""#, r#""é.""#, r#"".""#, r#""*""#]).unwrap(), gap),
            _ => (random.choice(alike).unwrap(), gap),
        };
    }
    pieces.into_iter().flat_map(|(word, gap)| [word, gap]).collect()
}

#[tokio::test]
async fn a_damaged_schema_is_served_or_refused_with_a_place() {
    let scratch = Scratch::with_fixture().await;
    scratch.schema(SOUND).test().await.query(QUERY).await.assert_ok();
    let mut served = 0;
    for seed in 0..VERSIONS {
        let sdl = damage(seed);
        match tokio::spawn(scratch.schema(&sdl).build()).await.unwrap_or_else(|_| panic!("seed {seed}:\n{sdl}")) {
            Ok(api) => {
                let response = api.execute(QUERY).await.into_json().to_string();
                assert!(!response.contains("INTERNAL_SERVER_ERROR"), "seed {seed}: {response}\n{sdl}");
                served += 1;
            }
            Err(error) => assert!(error.to_string().contains("--> schema.graphql:"), "seed {seed}: {error}"),
        }
    }
    assert!((1..VERSIONS / 2).contains(&served), "{served} versions were served");
}

#[tokio::test]
async fn schemas_that_loop_or_nest_without_end_are_refused() {
    let deep_type = format!("type Query {{ a: {}Int{} }}", "[".repeat(5000), "]".repeat(5000));
    for sdl in [
        &deep_type,
        "type Query { a(b: B = {}): Query } input B { b: B = {} }",
        "type Query { a(b: B): Query } input B { b: B! }",
        "type Query { a: A } union A = A",
        "type Query implements Query { a: Query }",
        "schema { query: A } scalar A",
        "type Query @hide(env: \"production\") { a: Query }",
    ] {
        sealight::testing::without_database().schema(sdl).faults().await;
    }
}
