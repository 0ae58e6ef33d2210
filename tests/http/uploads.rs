//! Multipart requests, `Upload` and `@upload`.

use std::{fs, sync::Arc};

use futures_util::TryStreamExt;
use reqwest::RequestBuilder;
use sealight::{
    Call, Upload,
    object_store::{Attribute, ObjectStore, ObjectStoreExt, memory::InMemory},
};
use serde_json::{Value as Json, json};
use tempfile::TempDir;

use super::served::{Served, answer, data, refusal};

const SCHEMA: &str = r#"
scalar Upload @scalar(class: "Nuwave\\Lighthouse\\Schema\\Types\\Scalars\\Upload")
input Files { all: [Upload]! }
extend type Query { peek(file: Upload! @upload): String @field(resolver: "Query.echo") }
extend type Mutation {
  describe(input: Files!): [String]
  attach(file: Upload! @upload(path: "/notes/new") @rename(attribute: "text")): Note @create
  publish(text: Upload! @upload(public: true)): Note @create
  archive(text: Upload! @upload(disk: "archive")): Note @create
  fail(files: [Upload!]! @upload): Int
}"#;

struct Uploading {
    served: Served,
    folder: TempDir,
    archive: Arc<InMemory>,
}

impl Uploading {
    async fn new(settings: &str) -> Self {
        let (folder, archive) = (tempfile::tempdir().unwrap(), Arc::new(InMemory::new()));
        let describe = async |call: Call| {
            #[derive(serde::Deserialize)]
            struct Files {
                all: Vec<Upload>,
            }
            let describe = |upload: &Upload| {
                let file = upload.file(&call)?;
                Ok(format!("{} {} {:?}", file.name(), file.media_type().unwrap(), file.bytes()))
            };
            call.arg::<Files>("input")?.all.iter().map(describe).collect::<sealight::Result<Vec<_>>>()
        };
        let register = |builder: sealight::Builder| {
            let builder =
                builder.schema(SCHEMA).disk("archive", archive.clone()).resolver("Mutation.describe", describe);
            builder.resolver("Mutation.fail", async |_| Err::<i64, _>(sealight::Error::forbidden()))
        };
        let settings = format!("[http]\nupload_folder = '{}'\n{settings}", folder.path().display());
        Self { served: Served::with(&settings, register, |api| api.router()).await, folder, archive }
    }

    /// Each file is the name of its part, its own name and its content.
    fn send(&self, operations: Json, map: Json, files: &[(&str, &str, &str)]) -> RequestBuilder {
        let part = |name: &str, rest: &str| format!("--b\r\nContent-Disposition: form-data; name=\"{name}\"{rest}\r\n");
        let mut body = part("operations", &format!("\r\n\r\n{operations}")) + &part("map", &format!("\r\n\r\n{map}"));
        for (key, name, content) in files {
            body += &part(key, &format!("; filename=\"{name}\"\r\nContent-Type: text/html\r\n\r\n{content}"));
        }
        let request = self.served.post().header("Content-Type", "multipart/form-data; boundary=b");
        request.header("GraphQL-Require-Preflight", "1").body(body + "--b--\r\n")
    }

    /// A mutation with one file as `$f`.
    fn send_one(&self, fields: &str, name: &str) -> RequestBuilder {
        self.send(with_file(fields), json!({ "0": ["variables.f"] }), &[("0", name, "content")])
    }

    fn private_files(&self) -> usize {
        fs::read_dir(self.folder.path().join("private")).map_or(0, Iterator::count)
    }
}

fn with_file(fields: &str) -> Json {
    json!({ "query": format!("mutation($f: Upload!) {{ {fields} }}"), "variables": { "f": null } })
}

#[tokio::test]
async fn a_resolver_reads_files_from_any_place_in_the_variables_of_a_batch() {
    let uploading = Uploading::new("").await;
    let query = "mutation($i: Files!) { describe(input: $i) }";
    let operation = |all| json!({ "query": query, "variables": { "i": { "all": all } } });
    let map = json!({ "a": ["0.variables.i.all.1", "1.variables.i.all.0"], "b": ["0.variables.i.all.0"] });
    let batch = json!([operation(json!([null, null])), operation(json!([null]))]);
    let (_, body) = answer(uploading.send(batch, map, &[("a", "../é.txt", "one"), ("b", "b.txt", "")])).await;
    let (a, b) = (r#"é.txt text/html b"one""#, r#"b.txt text/html b"""#);
    assert_eq!(body, json!([{ "data": { "describe": [b, a] } }, { "data": { "describe": [a] } }]));
}

#[tokio::test]
async fn a_file_is_stored_under_a_random_harmless_name_which_the_column_gets() {
    let uploading = Uploading::new("").await;
    for (field, name, disk, folder, extension) in [
        ("attach(file: $f)", "../Photo.PNG", "private", "notes/new/", ".png"),
        ("attach(file: $f)", "../Photo.PNG", "private", "notes/new/", ".png"),
        ("publish(text: $f)", "page.png.html", "public", "", ".bin"),
    ] {
        let data = data(uploading.send_one(&format!("note: {field} {{ text }}"), name)).await;
        let path = data["note"]["text"].as_str().unwrap();
        let random = path.strip_prefix(folder).and_then(|it| it.strip_suffix(extension));
        assert!(random.is_some_and(|it| it.len() == 32 && it.bytes().all(|it| it.is_ascii_hexdigit())), "{path}");
        assert_eq!(fs::read_to_string(uploading.folder.path().join(disk).join(path)).unwrap(), "content");
    }
}

#[tokio::test]
async fn a_registered_disk_gets_the_file_with_the_media_type_of_its_extension() {
    let uploading = Uploading::new("").await;
    let data = data(uploading.send_one("archive(text: $f) { text }", "a.pdf")).await;
    let stored: Vec<_> = uploading.archive.list(None).try_collect().await.unwrap();
    assert_eq!((stored.len(), stored[0].location.as_ref()), (1, data["archive"]["text"].as_str().unwrap()));
    let attributes = uploading.archive.get(&stored[0].location).await.unwrap().attributes;
    assert_eq!(attributes.get(&Attribute::ContentType), Some(&"application/pdf".into()));
}

#[tokio::test]
async fn nothing_stays_stored_for_a_field_that_fails() {
    let uploading = Uploading::new("upload_files = 2").await;
    assert_eq!(refusal(uploading.send_one("fail(files: [$f, $f])", "a")).await, "200 FORBIDDEN");
    assert_eq!(refusal(uploading.send_one("fail(files: [$f, $f, $f])", "a")).await, "200 LIMIT_EXCEEDED");
    let query = json!({ "query": "query($f: Upload!) { peek(file: $f) }", "variables": { "f": null } });
    let request = uploading.send(query, json!({ "0": ["variables.f"] }), &[("0", "a", "")]);
    assert_eq!(refusal(request).await, "200 BAD_USER_INPUT");
    assert_eq!(uploading.private_files(), 0);
}

#[tokio::test]
async fn a_request_that_breaks_the_specification_or_a_limit_is_refused() {
    let uploading = Uploading::new("upload_files = 2\nupload_bytes = 4").await;
    let (f, file) = (json!({ "0": ["variables.f"] }), ("0", "a", "abc"));
    for (map, files, expected) in [
        (f.clone(), vec![], "400 BAD_USER_INPUT"),
        (f.clone(), vec![file, file], "400 BAD_USER_INPUT"),
        (json!([]), vec![file], "400 BAD_USER_INPUT"),
        (json!({ "0": ["query"] }), vec![file], "400 BAD_USER_INPUT"),
        (json!({ "0": ["variables.f.9"] }), vec![file], "400 BAD_USER_INPUT"),
        (f, vec![("0", "a", "abcde")], "413 LIMIT_EXCEEDED"),
        (json!({ "0": ["variables.f"], "1": [] }), vec![file, ("1", "b", "de")], "413 LIMIT_EXCEEDED"),
        (json!({ "0": ["variables.f", "variables.f", "variables.f"] }), vec![file], "413 LIMIT_EXCEEDED"),
    ] {
        let request = uploading.send(with_file("attach(file: $f) { text }"), map.clone(), &files);
        assert_eq!(refusal(request).await, expected, "{map} {files:?}");
    }
    for text in ["a.txt", "upload:0"] {
        let mut body = with_file("attach(file: $f) { text }");
        body["variables"]["f"] = text.into();
        assert_eq!(refusal(uploading.served.post().json(&body)).await, "200 BAD_USER_INPUT");
    }
    assert_eq!((uploading.served.notes().await, uploading.private_files()), (json!([]), 0));
}

#[tokio::test]
async fn a_wrong_type_path_or_disk_fails_the_build() {
    let schema = r#"scalar Upload
        type Query { a(text: String @upload, up: Upload @upload(path: "../a"), far: Upload @upload(disk: "s3")): Int @mock }"#;
    let faults = sealight::testing::without_database().schema(schema).faults().await;
    for words in ["belongs on an `Upload`", "`../a` is no folder", "no disk is registered as `s3`"] {
        assert!(faults.contains(words), "{faults}");
    }
}
