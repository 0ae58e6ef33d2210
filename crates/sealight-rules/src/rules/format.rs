//! Rules for strings in a well-known notation.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use chrono_tz::Tz;
use serde_json::Value;
use uuid::Uuid;

use super::Rule;
use super::web::{EmailStyle, is_url};
use crate::error::Fault;
use crate::parse::Parameters;
use crate::pattern::fixed_regex;
use crate::value::text;

const REGIONS: [&str; 11] = [
    "Africa",
    "America",
    "Antarctica",
    "Arctic",
    "Asia",
    "Atlantic",
    "Australia",
    "Europe",
    "Indian",
    "Pacific",
    "UTC",
];

#[derive(Clone, Debug)]
pub(crate) enum Format {
    Email(Vec<EmailStyle>),
    HexColor,
    Ip,
    Ipv4,
    Ipv6,
    Json,
    MacAddress,
    Timezone(Zones),
    Ulid,
    Url { schemes: Vec<String> },
    Uuid(UuidVersion),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Zones {
    AnyRegion,
    Region(&'static str),
    /// Also the names outside any region, such as `US/Eastern` and `CET`.
    WithLegacy,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum UuidVersion {
    Any,
    Nil,
    Max,
    Number(usize),
}

impl Format {
    pub(crate) fn email(parameters: &mut Parameters<'_>) -> Result<Rule, Fault> {
        let styles = parameters.rest().iter().map(|name| EmailStyle::parse(name)).collect::<Result<_, _>>()?;
        Ok(Rule::Format(Self::Email(styles)))
    }

    pub(crate) fn timezone(parameters: &mut Parameters<'_>) -> Result<Rule, Fault> {
        let group = parameters.optional().unwrap_or_default();
        let zones = match group.trim().to_ascii_lowercase().as_str() {
            "" | "all" => Zones::AnyRegion,
            "all_with_bc" => Zones::WithLegacy,
            "per_country" => {
                return Err(Fault::Unsupported("the zones of a country are not known; list them with `in`"));
            }
            name => match REGIONS.iter().find(|region| region.eq_ignore_ascii_case(name)) {
                Some(region) => Zones::Region(region),
                None => return Err(Fault::expected("`all`, `all_with_bc` or a region such as `Europe`", group)),
            },
        };
        Ok(Rule::Format(Self::Timezone(zones)))
    }

    pub(crate) fn uuid(parameters: &mut Parameters<'_>) -> Result<Rule, Fault> {
        let version = match parameters.optional().as_deref().map(str::trim) {
            None => UuidVersion::Any,
            Some("0" | "nil") => UuidVersion::Nil,
            Some("max") => UuidVersion::Max,
            Some(text) => match text.parse() {
                Ok(number @ 1..=8) => UuidVersion::Number(number),
                _ => return Err(Fault::expected("a version from 0 to 8, or `max`", text)),
            },
        };
        Ok(Rule::Format(Self::Uuid(version)))
    }

    pub(super) fn passes(&self, value: &Value) -> bool {
        let Some(text) = text(value) else { return false };
        match self {
            Self::Email(styles) => EmailStyle::all_accept(styles, &text),
            Self::HexColor => fixed_regex!("^#(?:[[:xdigit:]]{3,4}|[[:xdigit:]]{6}|[[:xdigit:]]{8})$").is_match(&text),
            Self::Ip => text.parse::<IpAddr>().is_ok(),
            Self::Ipv4 => text.parse::<Ipv4Addr>().is_ok(),
            Self::Ipv6 => text.parse::<Ipv6Addr>().is_ok(),
            Self::Json => serde_json::from_str::<Value>(&text).is_ok(),
            Self::MacAddress => {
                [(':', 6, 2), ('-', 6, 2), ('.', 3, 4)].into_iter().any(|(separator, groups, width)| {
                    let is_group =
                        |group: &str| group.len() == width && group.bytes().all(|byte| byte.is_ascii_hexdigit());
                    text.split(separator).all(is_group) && text.split(separator).count() == groups
                })
            }
            Self::Timezone(zones) => zones.contains(&text),
            Self::Ulid => value.is_string() && fixed_regex!("(?i-u)^[0-7][0-9A-HJKMNP-TV-Z]{25}$").is_match(&text),
            Self::Url { schemes } => is_url(&text, schemes),
            Self::Uuid(version) => version.admits(&text),
        }
    }
}

impl Zones {
    fn contains(self, name: &str) -> bool {
        let region = name.split('/').next().unwrap_or(name);
        name.parse::<Tz>().is_ok()
            && match self {
                Self::AnyRegion => REGIONS.contains(&region),
                Self::Region(wanted) => region == wanted,
                Self::WithLegacy => true,
            }
    }
}

impl UuidVersion {
    fn admits(self, text: &str) -> bool {
        text.len() == uuid::fmt::Hyphenated::LENGTH
            && Uuid::try_parse(text).is_ok_and(|uuid| match self {
                Self::Any => true,
                Self::Nil => uuid.is_nil(),
                Self::Max => uuid.is_max(),
                Self::Number(number) => {
                    uuid.get_version_num() == number && uuid.get_variant() == uuid::Variant::RFC4122
                }
            })
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_rules;

    #[test]
    fn notations() {
        let (v4, nil) = (r#"["0b1f6c1e-0000-4000-8000-00000000000A"]"#, r#"["00000000-0000-0000-0000-000000000000"]"#);
        assert_rules(&[
            ("hex_color", r##"["#fff", "#fff8", "#A1b2C3", "#a1b2c3d4"]"##, r##"["fff", "#fffff", "#ggg"]"##),
            ("ip", r#"["192.0.2.1", "2001:db8::1"]"#, r#"["192.0.2", "192.0.2.256", "192.0.02.1", null]"#),
            ("ipv4", r#"["192.0.2.1"]"#, r#"["2001:db8::1", "192.0.2.0/24"]"#),
            ("ipv6", r#"["2001:db8::"]"#, r#"["192.0.2.1", "2001::db8::1"]"#),
            ("json", r#"["{\"a\": [null]}", "12", 12]"#, r#"["{a: 1}", "[1,]", "{} {}", {}, null]"#),
            ("mac_address", r#"["00:00:5e:00:53:af", "00-00-5E-00-53-AF"]"#, r#"["00:00-5e:00:53:af"]"#),
            ("mac_address", r#"["0000.5e00.53af"]"#, r#"["00005e0053af", "00:00:5e:00:53"]"#),
            ("timezone", r#"["UTC", "Europe/Oslo"]"#, r#"["Europe/Atlantis", "europe/oslo", "US/Eastern", "+02:00"]"#),
            ("timezone:africa", r#"["Africa/Lagos"]"#, r#"["Europe/Oslo"]"#),
            ("timezone:all_with_bc", r#"["US/Eastern"]"#, r#"["Oslo"]"#),
            ("ulid", r#"["01HZX3K9QW8M5T2V7B4N6C0DRe"]"#, r#"["01HZX3K9QW8M5T2V7B4N6C0DRU", "01HZX"]"#),
            ("uuid", nil, r#"["0b1f6c1e000040008000000000000001", "0b1f6c1e-0000-4000-8000-00000000000g"]"#),
            ("uuid:4", v4, nil),
            ("uuid:0", nil, v4),
            ("uuid:max", r#"["ffffffff-ffff-ffff-ffff-ffffffffffff"]"#, v4),
        ]);
    }
}
