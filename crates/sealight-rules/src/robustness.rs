//! No rule text and no value may panic, or take time out of proportion to its size.

use std::time::{Duration, Instant};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::testing::{TestHost, parse, run};
use crate::{RuleSet, rule_names};

/// Separated by spaces.
const FRAGMENTS: &str = concat!(
    r#"a v a.* a.*.v * . , , , : " \ / / ( ) [ ] { } (?= (?x) \1 \b \x{ \p $ ^ + - ? é 🌊 @ # null true strict [a] "#,
    "0 1 7 -1 0.5 1e1000 1e999999999 9999999999 99999999999999999999 Y-m-d H:i U z D e T 2021-02-28 9999-12-31 ",
    "23:59 +23:59 years days ago today monday Europe/Oslo http:// a@b",
);

fn text(rng: &mut Rng) -> String {
    let fragments: Vec<_> = FRAGMENTS.split(' ').chain([" ", "\n", "\0", "last day of "]).collect();
    (0..rng.usize(0..5)).map(|_| fragments[rng.usize(..fragments.len())]).collect()
}

fn value(rng: &mut Rng, depth: u8) -> Value {
    match rng.u8(..if depth == 0 { 7 } else { 9 }) {
        0 => Value::Null,
        1 => json!(rng.bool()),
        2 => json!(rng.i64(..) >> rng.u8(..64)),
        3 => json!(f64::from_bits(rng.u64(..))),
        4..7 => json!(text(rng)),
        7 => (0..rng.u8(..3)).map(|_| value(rng, depth - 1)).collect(),
        _ => json!({"a": value(rng, depth - 1), "v": value(rng, depth - 1)}),
    }
}

#[test]
fn random_rules_and_values_never_panic() {
    let mut rng = Rng::with_seed(12);
    let mut checked = 0;
    for name in (0..100).flat_map(|_| rule_names()) {
        let rule = match rng.u8(..4) {
            0 => name.to_owned(),
            _ if name.ends_with("regex") => format!("{name}:/{}{}/", text(&mut rng), text(&mut rng)),
            1 => format!("{name}:a,{}", text(&mut rng)),
            _ => format!("{name}:{}", text(&mut rng)),
        };
        let Ok(set) = RuleSet::parse(&[rule], &|_| false) else { continue };
        let set = if rng.bool() { set.message(name, text(&mut rng)).unwrap() } else { set };
        for _ in 0..4 {
            let input = json!({"a": value(&mut rng, 2), "v": value(&mut rng, 2)});
            run(&set, &input, "v v.0 v.1.v v.a 0", &TestHost::default());
        }
        checked += 1;
    }
    assert!(checked > 2_000, "only {checked} rules were sound");
}

#[test]
fn long_lists_beside_long_siblings_take_linear_time() {
    let items: Vec<_> = (0..10_000).map(|index| format!("item {index}")).collect();
    let paths = (0..items.len()).map(|index| format!("v.{index}")).collect::<Vec<_>>().join(" ");
    let input = json!({"v": items, "list": items, "blank": " ".repeat(1 << 20), "digits": "9".repeat(1 << 20)});
    for rules in ["distinct", "in_array:list.*", "gt:digits", "required_with:blank", "prohibited_unless:list,1"] {
        let start = Instant::now();
        run(&parse(rules), &input, &paths, &TestHost::default());
        assert!(start.elapsed() < Duration::from_secs(10), "{rules}");
    }
    let outcome = run(&parse("numeric | multiple_of:7 | date | email | url"), &input, "digits", &TestHost::default());
    assert_eq!(outcome.failures.len(), 5);
}
