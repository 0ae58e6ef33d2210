use crate::{check_types, testing::faults_of};

fn faults(sdl: &str) -> Vec<String> {
    faults_of(&format!("{sdl}\nextend type Query {{ ok: Int }}"), |document, faults| check_types(document, faults))
}

#[test]
fn types_must_exist_and_fit_their_place() {
    let sdl = "type A implements I { a: I, b(c: A): Strng }
               input I { a: U }
               union U = A | Int";
    assert_eq!(
        faults(sdl),
        [
            "1: `I` is an input type, so `A` cannot implement it",
            "1: `I` is an input type, so `A.a` cannot return it",
            "1: `A` is an object type, so `A.b(c:)` cannot take it as input",
            "1: unknown type `Strng` (did you mean `String`?)",
            "2: `U` is a union, so `I.a` cannot take it as input",
            "3: `Int` is a scalar, so it cannot join the union `U`, which takes only object types",
        ]
    );
}

#[test]
fn names_are_unique_and_not_reserved() {
    let sdl = "type A { __a(b: Int, b: Int): Int }
               enum ID { X X }
               union U = A | A
               input I { a: Int } extend input I { a: Int }";
    assert_eq!(
        faults(sdl),
        [
            "1: `__a` starts with `__`, which is kept for introspection",
            "1: `A.__a(b:)` is defined twice",
            "2: `ID` is a standard scalar and cannot be redefined",
            "2: `ID.X` is defined twice",
            "3: `A` is a member of `U` twice",
            "4: `I.a` is defined twice",
        ]
    );
}

#[test]
fn types_are_not_empty_and_roots_are_objects() {
    assert_eq!(
        faults("type A\nunion U\nenum Mutation"),
        [
            "1: `A` needs at least one field",
            "2: `U` needs at least one member",
            "3: `Mutation` is an enum, but the mutation root must be an object type",
            "3: `Mutation` needs at least one value",
        ]
    );
    assert_eq!(
        faults("schema { query: Query, mutation: Query, subscription: Events }"),
        ["1: `Query` is both the query and the mutation root", "1: unknown type `Events`"]
    );
}

#[test]
fn implementations_keep_their_interfaces_promises() {
    let sdl = "interface Node { id: ID } interface I implements Node { id: ID, a(x: Int): [Node], b: Int! }
               type Good implements I & Node { id: ID!, a(x: Int, y: Int! = 1): [Node!]!, b: Int! }
               type A implements I { id: ID, a(x: Int): [Node] }
               type B implements I & Node { id: ID, a(x: Int!, y: Int!): [Node], b: Int }
               type C implements I & Node { id: ID, a: [Good], b: Int! }
               interface S implements S { id: ID }";
    assert_eq!(
        faults(sdl),
        [
            "3: `A` must also implement `Node`, because `I` does",
            "3: `A` implements `I` but lacks its field `b`",
            "4: `B.a` takes `x: Int!`, but `I.a` takes `x: Int`",
            "4: `B.a` requires the argument `y`, but `I.a` does not have it",
            "4: `B.b` returns `Int`, but `I.b` returns `Int!`",
            "5: `C.a` lacks the argument `x`, but `I.a` has it",
            "5: `C.a` returns `[Good]`, but `I.a` returns `[Node]` (Sealight cannot narrow an interface's field to another type: write `Node`)",
            "6: `S` cannot implement itself",
        ]
    );
}

#[test]
fn defaults_fit_their_types() {
    let sdl = r#"input Good { a: [[Float]] = 1, b: ID = 7, c: Any = {x: [Y]}, d: Int = -2147483648, e: E = null }
                 input Bad { a: Int = 2147483648, b: Int = 1.0
                   c: E = LIFE
                   d: Good = 1, e: One = {} }
                 enum E { LIVE } scalar Any input One @oneOf { a: Int }"#;
    assert_eq!(
        faults(sdl),
        [
            "2: invalid default for `Bad.a`: `2147483648` does not fit the 32 bits of `Int`",
            "2: invalid default for `Bad.b`: expected `Int`, found `1.0`",
            "3: invalid default for `Bad.c`: `E` has no value `LIFE` (did you mean `LIVE`?) (its values are `LIVE`)",
            "4: invalid default for `Bad.d`: expected `Good`, found `1`",
            "4: invalid default for `Bad.e`: `One` takes exactly one field, which cannot be null",
        ]
    );
}

#[test]
fn inputs_have_finite_values() {
    let sdl = "input Good { a: Good = {a: null}, b: [Good!]! = [] }
               input A { b: B! } input B { a: A! }
               input C { d: [D] = [{}] } input D { c: C = {} }";
    assert_eq!(
        faults(sdl),
        [
            "2: `B.a` closes a circle of non-null input fields (no value could ever be complete: make one of the fields nullable, or a list)",
            "3: the default of `D.c` contains itself, through the fields that it leaves out (give one of those fields a value, such as `null`)",
        ]
    );
}

#[test]
fn a_long_chain_of_inputs_fits_the_stack() {
    let chain: String = (0..3000).map(|n| format!("input I{n} {{ next: I{}! = {{}} }} ", n + 1)).collect();
    assert_eq!(faults(&format!("{chain} input I3000 {{ a: Int }}")), [""; 0]);
}

#[test]
fn deprecated_and_one_of_restrict_inputs() {
    assert_eq!(
        faults("input A { a: Int! @deprecated, b: Int! = 1 @deprecated }\ninput B @oneOf { a: Int!, b: Int = 1 }"),
        [
            "1: `A.a` is required, so it cannot be deprecated (make it nullable, or give it a default)",
            "2: `B.a` must be nullable, because `B` is `@oneOf`",
            "2: `B.b` cannot have a default, because `B` is `@oneOf`",
        ]
    );
}
