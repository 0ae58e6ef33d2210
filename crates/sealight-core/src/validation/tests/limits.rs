use super::{accepts, check, messages, refuses, repeat};

/// `count` fragments, each holding what `body` makes of the next one's spread.
fn chain(count: usize, body: impl Fn(&str) -> String) -> String {
    let links = repeat(count, |i| format!("fragment F{i} on Query {{ {} }}", body(&format!("...F{}", i + 1))));
    format!("{links} fragment F{count} on Query {{ find }}")
}

#[test]
fn counts_expanded_selections() {
    let checked = check("query A { ...F ...F } query B { ...F } fragment F on Query { find node { id } }").unwrap();
    assert_eq!(checked.selections, 12);
}

#[test]
fn cycles_and_unknown_fragments() {
    refuses("{ ...F }", r#"Unknown fragment "F"."#);
    refuses("{ find } fragment F on Query { query { ...F } }", r#"Fragment "F" spreads itself."#);
}

#[test]
fn depth_counts_through_fragments() {
    let query = |count| format!("{{ ...F0 }} {}", chain(count, |next| format!("query {{ {next} }}")));
    accepts(&query(19));
    refuses(&query(20), "Fields are nested deeper than the depth limit of 20.");
}

#[test]
fn nesting_counts_spreads() {
    let message = "Fields and fragments are nested deeper than the nesting limit of 64.";
    accepts(&format!("{{ ...F0 }} {}", chain(62, str::to_owned)));
    refuses(&format!("{{ ...F0 }} {}", chain(63, str::to_owned)), message);
    refuses(&format!("{{ find }} {}", chain(5_000, str::to_owned)), message);
    // From the far end, each fragment is measured before the one that spreads it.
    let backwards = repeat(100, |i| format!("...F{}", 100 - i));
    refuses(&format!("{{ {backwards} ...F0 }} {}", chain(100, str::to_owned)), message);
}

#[test]
fn the_deepest_values_fit_the_stack() {
    let value = format!("{}1{}", "[".repeat(60), "]".repeat(60));
    let fragments = chain(62, str::to_owned).replace("find", &format!("custom(json: {value})"));
    accepts(&format!("{{ ...F0 }} {fragments}"));
    accepts(&format!("{{ {} find {} }}", "... { ".repeat(63), "}".repeat(63)));
    assert!(check(&format!("{{ custom(json: {}) }}", "[".repeat(5_000))).is_err());
}

#[test]
fn doubling_fragments_are_refused_used_or_not() {
    let fragments = chain(60, |next| format!("{next} {next} {next}"));
    let message = "With its fragments expanded, the document exceeds the selection limit of 10000.";
    refuses(&format!("{{ ...F0 }} {fragments}"), message);
    refuses(&format!("{{ find }} {fragments}"), message);
}

#[test]
fn a_repeated_large_argument_is_refused() {
    refuses(
        &format!(r#"{{ {} }} fragment F on Query {{ custom(json: "{}") }}"#, "...F ".repeat(1_000), "x".repeat(5_000)),
        "Expanding the fragments adds more text than the expansion limit of 4194304 bytes.",
    );
}

#[test]
fn repeated_fields_merge_up_to_the_limit() {
    accepts(&format!("{{ {} }}", "node { id } ".repeat(5_000)));
}

#[test]
fn merging_that_multiplies_at_each_level_is_refused() {
    let path = |level: usize, ty: &str| {
        let (above, below) = ("next { ".repeat(level), "next { ".repeat(18 - level));
        format!("{above} ... on {ty} {{ {below} id {}", "}".repeat(19))
    };
    let paths = repeat(18, |level| path(level, "User") + &path(level, "Post"));
    refuses(&format!("{{ node {{ {paths} }} }}"), "Merging the fields exceeds the limit of 1000000 comparisons.");
}

#[test]
fn faults_are_capped() {
    assert_eq!(messages(&format!("{{ {} }}", repeat(500, |i| format!("lost{i}")))).len(), 100);
    assert_eq!(messages(&format!("query({}) {{ find }}", repeat(500, |i| format!("$v{i}: Int")))).len(), 100);
    assert_eq!(messages(&format!("{{ {} }}", "x".repeat(5_000)))[0].chars().count(), 501);
}
