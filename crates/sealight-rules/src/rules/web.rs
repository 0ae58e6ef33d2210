//! Email addresses and URLs: `validator`'s checks, adjusted to what Laravel accepts.

use validator::{ValidateEmail, ValidateUrl};

use crate::error::Fault;
use crate::pattern::fixed_regex;

/// What a bare `url` accepts. Being a list, it keeps out `javascript://` and the like.
const USUAL_SCHEMES: [&str; 34] = [
    "http", "https", "ws", "wss", "ftp", "ftps", "sftp", "tftp", "ssh", "git", "svn", "rsync", "s3", "smb", "nfs",
    "irc", "ircs", "xmpp", "sip", "sips", "imap", "pop", "smtp", "nntp", "ldap", "ldaps", "rtmp", "rtsp", "redis",
    "rediss", "mongodb", "telnet", "vnc", "webcal",
];

#[derive(Clone, Copy, Debug)]
pub(crate) enum EmailStyle {
    Rfc,
    /// Wants a dotted domain name.
    Strict,
    /// Wants ASCII, and a dot in the domain.
    Filter,
    /// Like `Filter`, but the part before the `@` may be Unicode.
    FilterUnicode,
}

impl EmailStyle {
    pub(super) fn parse(name: &str) -> Result<Self, Fault> {
        match name.trim() {
            "rfc" => Ok(Self::Rfc),
            "strict" => Ok(Self::Strict),
            "filter" => Ok(Self::Filter),
            "filter_unicode" => Ok(Self::FilterUnicode),
            "dns" => Err(Fault::Unsupported("`dns` needs the network")),
            "spoof" => Err(Fault::Unsupported("`spoof` needs ICU; `filter` admits only ASCII")),
            _ => Err(Fault::expected("`rfc`, `strict`, `filter` or `filter_unicode`", name)),
        }
    }

    pub(super) fn all_accept(styles: &[Self], address: &str) -> bool {
        let Some((local, domain)) = address.rsplit_once('@') else { return false };
        let is_literal = domain.starts_with('[');
        // `validator` follows HTML, which has no letters beyond ASCII and lets dots stand anywhere.
        let ascii_local: String = local.chars().map(|c| if c.is_alphanumeric() { 'a' } else { c }).collect();
        format!("{ascii_local}@{domain}").validate_email()
            && !local.split('.').any(str::is_empty)
            && (is_literal || !domain.contains('['))
            && styles.iter().all(|style| match style {
                Self::Rfc => true,
                Self::Strict => domain.contains('.') && !is_literal,
                Self::Filter => domain.contains('.') && address.is_ascii(),
                Self::FilterUnicode => domain.contains('.') && domain.is_ascii(),
            })
    }
}

/// `validator` follows browsers, which repair spaces, backslashes and missing slashes, so the shape is checked first.
pub(super) fn is_url(text: &str, schemes: &[String]) -> bool {
    let Some((scheme, rest)) = text.split_once("://") else { return false };
    let is_scheme = |known: &str| known.trim().eq_ignore_ascii_case(scheme);
    let authority = rest.split(['/', '?', '#']).next().unwrap_or(rest);
    let host = authority.rsplit('@').next().unwrap_or(authority);
    (if schemes.is_empty() { USUAL_SCHEMES.into_iter().any(is_scheme) } else { schemes.iter().any(|it| is_scheme(it)) })
        && host.len() <= 1024
        && fixed_regex!(r"^(?:[\pL\pN\pM\pS_.-]+|\[[[:xdigit:]:.]+\])(?::[0-9]+)?$").is_match(host)
        && !rest.contains(|c: char| c.is_whitespace() || c.is_control() || "<>\"\\^`{|}".contains(c))
        && text.validate_url()
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_rules;

    #[test]
    fn email() {
        assert_rules(&[
            ("email", r#"["o'neil+x@a.example"]"#, r#"["ada", "ada@", "@a.example", "a@b@a.example", null]"#),
            ("email", r#"["åse@blå.example", "a@b"]"#, r#"["a..b@a.example", ".a@a.example", "a b@a.example"]"#),
            ("email", r#"["a@[192.0.2.1]"]"#, r#"["a@x[192.0.2.1]", "a@a.example\n"]"#),
            ("email:strict", r#"["a@a.example"]"#, r#"["a@b", "a@[192.0.2.1]"]"#),
            ("email:rfc,filter", r#"["a@a.example"]"#, r#"["a@b", "åse@a.example"]"#),
            ("email:filter_unicode", r#"["åse@a.example"]"#, r#"["a@blå.example"]"#),
        ]);
    }

    #[test]
    fn url() {
        assert_rules(&[
            ("url", r#"["http://u:p@a.example:80/é?c=d#g"]"#, r#"["a.example", "https://", "http:///a.example"]"#),
            ("url", r#"["FTP://a.example", "http://[2001:db8::1]"]"#, r#"["javascript://a/%0aalert(1)"]"#),
            ("url", r#"["https://blå.example"]"#, r#"["https://a.example/a b", "https://a.example:99999"]"#),
            ("url:https,steam", r#"["steam://run/1"]"#, r#"["http://a.example"]"#),
        ]);
    }
}
