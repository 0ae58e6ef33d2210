use crate::{Fault, Faults, SchemaError, Sources, Span, check_types};

fn report(sdl: &str) -> SchemaError {
    let (mut sources, mut faults) = (Sources::default(), Faults::default());
    check_types(&sources.add("schema.graphql", sdl, &mut faults), &mut faults);
    faults.into_error(sources)
}

#[test]
fn shows_each_fault_in_order_with_its_line() {
    let error = report("type User {\n  \"é\" name: [Strng!]\n  name: ID\n}");
    let expected = r#"error: unknown type `Strng`
 --> schema.graphql:2:14
  |
2 |   "é" name: [Strng!]
  |              ^^^^^
  |
  = help: did you mean `String`?

error: `User.name` is defined twice
 --> schema.graphql:3:3
  |
3 |   name: ID
  |   ^^^^
  |
 ::: schema.graphql:2:7
  |
2 |   "é" name: [Strng!]
  |       ---- also here

error: the schema has no `Query` type
 |
 = help: add `type Query` with at least one field

the schema has 3 faults"#;
    assert_eq!(error.to_string(), expected);
    assert_eq!(format!("{error:?}"), expected);
    assert!(error.render(true).contains('\u{1b}'));
}

#[test]
fn cuts_a_long_line_but_keeps_its_column() {
    let wide = "é".repeat(70_000);
    let expected = r#"error: unknown type `Nope`
--> schema.graphql:1:70020
 = note: near `éééééééééééééééééé" a: Nope }`

the schema has 1 fault"#;
    assert_eq!(report(&format!("type Query {{ \"{wide}\" a: Nope }}")).to_string(), expected);
}

#[test]
fn renders_any_span_of_any_text() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let pieces = ["a", " ", "\t", "é", "😀", "漢", "\u{301}", "\u{0}", "\u{202e}", &" ".repeat(60), "\n"];
        let text: String = (0..random.usize(..60)).map(|_| random.choice(pieces).unwrap()).collect();
        let (mut sources, mut faults) = (Sources::default(), Faults::default());
        let file = sources.keep("a.graphql", &text);
        let mut span = || Span::new(file, random.usize(..text.len() + 3)..random.usize(..text.len() + 3));
        faults.push(Fault::new("wrong").at(span()).note_at(span(), "here"));
        assert!(faults.into_error(sources).to_string().starts_with("error: wrong\n"));
    }
}

#[test]
fn suggests_only_near_misses() {
    let suggest = |written| Fault::new("x").suggest(written, ["paginate", "hasMany", "id", "a"]).to_string();
    assert_eq!(suggest("paginte"), "x (did you mean `paginate`?)");
    assert_eq!(suggest("HASMANY"), "x (did you mean `hasMany`?)");
    assert_eq!(suggest("di"), "x (did you mean `id`?)");
    assert_eq!(["b", "id", "belongsTo"].map(suggest), ["x"; 3]);
}

#[test]
fn keeps_a_first_place_and_drops_repeats() {
    let (first, second) = (Span::new(1, 0..1), Span::new(1, 2..3));
    let mut faults = Faults::default();
    faults.push(Fault::new("x").at(first));
    faults.push(Fault::new("x").or_at(first).or_at(second));
    assert_eq!(faults.len(), 1);
    faults.push(Fault::new("x").at(second));
    assert_eq!(faults.len(), 2);
}
