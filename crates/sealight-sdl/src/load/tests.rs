use std::fs;

use include_dir::{Dir, DirEntry, File};

use super::imports::imports;
use crate::{
    Faults, SchemaSource, Sources, decode_text, load,
    testing::{document, faults_of},
};

/// The names of the types, or else the faults, with `root` taken out of their paths.
fn outcome(source: SchemaSource, root: &str) -> Vec<String> {
    let (mut sources, mut faults) = (Sources::default(), Faults::default());
    if let Some(document) = load(&[source], &mut sources, &mut faults) {
        assert!(faults.is_empty(), "{}", faults.into_error(sources));
        return document.types.into_keys().collect();
    }
    let error = faults.into_error(sources.clone());
    let place = |span| sources.locate(span).map(|(file, line)| format!("{file}:{line}: ")).unwrap_or_default();
    error.faults().iter().map(|it| format!("{}{it}", place(it.span())).replace(root, "")).collect()
}

/// Loads `schema.graphql` from a folder whose own name looks like a pattern.
fn on_disk(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<String> {
    let temporary = tempfile::tempdir().unwrap();
    let root = temporary.path().join("my [app]");
    for (name, bytes) in files {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), bytes).unwrap();
    }
    outcome(SchemaSource::file(root.join("schema.graphql")), &root.join("").to_string_lossy())
}

#[test]
fn imports_take_the_place_of_their_line_once() {
    let types = on_disk(&[
        (
            "schema.graphql",
            "scalar A\n#import sub/b.graphql # why\nscalar E\n#import \"c d.graphql\"\n#import empty.graphql",
        ),
        ("sub/b.graphql", "scalar B\n#import ./../c d.graphql\nscalar D\n#import '../schema.graphql'"),
        ("c d.graphql", "scalar C\n#import sub/b.graphql"),
        ("empty.graphql", ""),
    ]);
    assert_eq!(types, ["A", "B", "C", "D", "E"]);
}

#[test]
fn any_web_of_imports_loads_each_file_that_it_reaches_once() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..40 {
        let names = ["schema.graphql", "a.graphql", "b c.graphql", "d.graphql", "e.graphql"];
        let links: Vec<Vec<_>> =
            names.iter().map(|_| (0..random.usize(..4)).map(|_| random.usize(..5)).collect()).collect();
        let mut text = |at: usize| {
            let line = |to: &usize| {
                let (quote, end) = (
                    random.choice(["", "'", "\""]).unwrap(),
                    random.choice(["\n", "\r\n", " \r", " # why\n"]).unwrap(),
                );
                format!("#import {quote}{}{}{quote}{end}", random.choice(["", "./"]).unwrap(), names[*to])
            };
            format!("scalar S{at}\n{}", links[at].iter().map(line).collect::<String>())
        };
        let files: Vec<_> = (0..5).map(|at| (names[at], text(at))).collect();
        let (mut reached, mut due) = (Vec::new(), vec![0]);
        while let Some(at) = due.pop() {
            if !reached.contains(&format!("S{at}")) {
                reached.push(format!("S{at}"));
                due.extend(links[at].iter().rev());
            }
        }
        assert_eq!(on_disk(&files), reached, "{files:?}");
    }
}

#[test]
fn patterns_match_in_sorted_order() {
    let matches = |pattern: &str| {
        on_disk(&[
            ("schema.graphql", format!("#import {pattern}").as_str()),
            ("p/b.graphql", "scalar B"),
            ("p/a.graphql", "scalar A"),
            ("p/[a].graphql", "scalar Literal"),
            ("p/.hidden.graphql", "?"),
            ("p/[q]/r/d.graphql", "scalar D"),
            ("p/[q]/c.graphql", "scalar C"),
        ])
    };
    assert_eq!(matches("p/*"), ["Literal", "A", "B"]);
    assert_eq!(matches("p/**/?.graphql"), ["C", "D", "A", "B"]);
    assert_eq!(matches("p/[q]/**.graphql"), ["C", "D"]);
    assert_eq!(matches("p/*/c.graphql"), ["C"]);
    assert_eq!(matches("p/[a].graphql"), ["Literal"]);
    assert_eq!(matches("p/[ab].graphql"), ["A", "B"]);
    assert_eq!(matches("none/*.graphql"), [""; 0]);
}

#[cfg(unix)]
#[test]
fn a_link_neither_loops_nor_loads_a_file_twice() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().join("schema.graphql");
    fs::write(&root, "#import **/*.graphql\n#import again/schema.graphql\nscalar A").unwrap();
    std::os::unix::fs::symlink(folder.path(), folder.path().join("again")).unwrap();
    assert_eq!(outcome(SchemaSource::file(root), ""), ["A"]);
}

#[test]
fn reports_the_faults_of_every_file() {
    let faults = on_disk(&[
        ("schema.graphql", &b"#import usr.graphql\n#import\n#import p\n#import p/*\n#import [x\ntype {"[..]),
        ("user.graphql", b""),
        ("p/latin.graphql", b"scalar A\r\n# caf\xE9\r\n"),
    ]);
    assert_eq!(
        faults,
        [
            "schema.graphql:1: cannot read `usr.graphql`: there is no such file (did you mean `user.graphql`?)",
            "schema.graphql:2: `#import` needs one path (write `#import user.graphql`, with or without quotes)",
            "schema.graphql:3: cannot read `p`: it is a folder (name a file in it; an `#import` can name them all with `/*.graphql`)",
            "schema.graphql:5: `[x` is neither a file nor a valid pattern: invalid range pattern",
            "schema.graphql:6: expected a name, found `{`",
            "p/latin.graphql:2: the byte 0xE9 is not UTF-8, so the file may be in Latin-1 or Windows-1252 (save the file as UTF-8)",
        ]
    );
}

#[test]
fn an_embedded_folder_imports_like_the_disk() {
    static PARTS: [DirEntry<'_>; 2] = [
        DirEntry::File(File::new("p/b.graphql", b"scalar B\n#import ../schema.graphql")),
        DirEntry::File(File::new("p/a.graphql", b"scalar A")),
    ];
    static ENTRIES: [DirEntry<'_>; 2] = [
        DirEntry::Dir(Dir::new("p", &PARTS)),
        DirEntry::File(File::new("schema.graphql", b"#import **/*.graphql\nscalar C")),
    ];
    static FOLDER: Dir<'_> = Dir::new("", &ENTRIES);
    assert_eq!(outcome(SchemaSource::embedded(&FOLDER, "./schema.graphql"), ""), ["A", "B", "C"]);
    assert_eq!(outcome(SchemaSource::embedded(&FOLDER, "../x"), ""), ["cannot read `../x`: there is no such file"]);
}

#[test]
fn a_text_cannot_import() {
    assert_eq!(
        outcome(SchemaSource::text("scalar A\r#import b.graphql"), ""),
        [
            "schema.graphql:2: a schema given as text has no folder to `#import` from (load the schema from a file, or from an embedded folder)"
        ]
    );
}

#[test]
fn only_real_import_comments_count() {
    let pieces = [
        ("#import a\n", Some("a")),
        ("scalar S #import \"b #c\"\n", Some("b #c")),
        ("#import\td \"\"\" \n", Some("d \"\"\"")),
        ("# import x\n", None),
        ("#important\n", None),
        ("# see \" #import x\n", None),
        ("\"\\\"#import x\" ", None),
        ("\"\"\"\n#import x\n\\\"\"\"\n#import x\n\"\"\" ", None),
        ("\"é\\\\\" ", None),
    ];
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..500 {
        let (text, expected): (String, Vec<_>) =
            (0..random.usize(..12)).map(|_| random.choice(pieces).unwrap()).unzip();
        let found: Vec<_> = imports(&text, 1).map(|it| it.target.unwrap()).collect();
        assert_eq!(found, expected.into_iter().flatten().collect::<Vec<_>>(), "{text}");
    }
}

#[test]
fn decodes_what_editors_save() {
    for text in ["a\r\né😀\rb\n", "\u{feff}a\r\né😀\rb\n"] {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        for bytes in [text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(decode_text(&bytes).unwrap(), "a\né😀\nb\n");
        }
    }
    let error = |bytes| decode_text(bytes).unwrap_err().to_string();
    assert_eq!(error(b"a\0\n\0b"), "line 2: the file is in UTF-16, but has half a character; save the file as UTF-8");
    assert_eq!(error(b"\xFF\xFE\0\0a\0\0\0"), "line 1: the file is in UTF-32; save the file as UTF-8");
}

#[test]
fn extensions_follow_their_definition_in_numbered_blocks() {
    let document = document(
        "extend type A @x { b: Int } type A @x { a: Int } extend type A { c: Int }
         extend type Mutation { m: Int } scalar Int",
    );
    let a = &document.types["A"];
    assert_eq!(a.fields.iter().map(|it| (&*it.name, it.block)).collect::<Vec<_>>(), [("a", 0), ("b", 1), ("c", 2)]);
    assert_eq!(a.directives.iter().map(|it| it.block).collect::<Vec<_>>(), [0, 1]);
    assert_eq!(document.types.keys().collect::<Vec<_>>(), ["A", "Mutation"]);
}

#[test]
fn definitions_that_do_not_merge_are_left_out() {
    let sdl = "type User { a: Int }
               enum User { A }
               extend input User { b: Int }
               extend type Usr { b: Int }
               extend scalar Int @a
               directive @a on SCALAR directive @a on SCALAR
               schema { query: User } schema { query: User }
               extend schema { query: Other }";
    assert_eq!(
        faults_of(sdl, |document, _| assert_eq!(document.types["User"].fields.len(), 1)),
        [
            "2: `User` is defined twice",
            "3: cannot extend `User`: it is an object type, not an input type (write `extend type User`)",
            "4: cannot extend `Usr`: it is not defined (did you mean `User`?)",
            "5: cannot extend `Int`: it is a standard scalar",
            "6: `@a` is defined twice",
            "7: the `schema` block is defined twice (write `extend schema`)",
            "8: the query root is defined twice",
        ]
    );
}
