use axum::body::Bytes;

/// The extensions that a stored file may keep. No web server runs them, and no browser runs scripts in them as the
/// site's own, which rules out HTML, XML and SVG.
const HARMLESS: [(&str, &str); 22] = [
    ("avif", "image/avif"),
    ("csv", "text/csv"),
    ("docx", "application/vnd.openxmlformats-officedocument.wordprocessingml.document"),
    ("gif", "image/gif"),
    ("gz", "application/gzip"),
    ("heic", "image/heic"),
    ("jpeg", "image/jpeg"),
    ("jpg", "image/jpeg"),
    ("json", "application/json"),
    ("mov", "video/quicktime"),
    ("mp3", "audio/mpeg"),
    ("mp4", "video/mp4"),
    ("ogg", "audio/ogg"),
    ("pdf", "application/pdf"),
    ("png", "image/png"),
    ("pptx", "application/vnd.openxmlformats-officedocument.presentationml.presentation"),
    ("txt", "text/plain"),
    ("wav", "audio/wav"),
    ("webm", "video/webm"),
    ("webp", "image/webp"),
    ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ("zip", "application/zip"),
];

/// A file that a client has sent. Its name and its media type are only what the client claims.
#[derive(Clone)]
pub struct UploadedFile {
    name: String,
    media_type: Option<String>,
    bytes: Bytes,
}

impl UploadedFile {
    pub(crate) fn new(name: Option<&str>, media_type: Option<String>, bytes: Bytes) -> Self {
        let name = name.and_then(|name| name.rsplit(['/', '\\']).next()).filter(|name| !matches!(*name, "." | ".."));
        Self { name: name.unwrap_or_default().replace(char::is_control, ""), media_type, bytes }
    }

    /// The name, without any folder. It may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The `Content-Type`.
    pub fn media_type(&self) -> Option<&str> {
        self.media_type.as_deref()
    }

    /// The content.
    pub fn bytes(&self) -> &Bytes {
        &self.bytes
    }

    /// The extension and the media type under which it can be served without harm.
    pub(super) fn harmless_kind(&self) -> (&'static str, &'static str) {
        let own = self.name.rsplit_once('.').unwrap_or_default().1;
        let known = HARMLESS.into_iter().find(|(extension, _)| extension.eq_ignore_ascii_case(own));
        known.unwrap_or(("bin", "application/octet-stream"))
    }
}

impl std::fmt::Debug for UploadedFile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("UploadedFile").field("name", &self.name).field("bytes", &self.bytes.len()).finish()
    }
}
