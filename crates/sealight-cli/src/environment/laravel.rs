//! The database that a Laravel application's variables describe.

pub(super) fn database_url(variable: impl Fn(&str) -> Option<String>) -> Option<String> {
    let variable = |name: &str| variable(name).filter(|value| !value.is_empty() && value != "null");
    if let Some(url) = variable("DB_URL") {
        return Some(url.strip_prefix("pgsql:").map_or_else(|| url.clone(), |rest| format!("postgres:{rest}")));
    }
    let scheme = match variable("DB_CONNECTION")?.as_str() {
        "sqlite" => {
            let path = variable("DB_DATABASE").unwrap_or_else(|| "database/database.sqlite".into());
            return Some(format!("sqlite://{}", path.replace('%', "%25").replace('?', "%3F")));
        }
        "pgsql" => "postgres".to_owned(),
        other => other.to_owned(),
    };
    let part = |name, default: &str| encoded(variable(name).as_deref().unwrap_or(default));
    let (user, password, database) =
        (part("DB_USERNAME", "root"), part("DB_PASSWORD", ""), part("DB_DATABASE", "laravel"));
    let host = variable("DB_HOST").unwrap_or_else(|| "127.0.0.1".into());
    let port = variable("DB_PORT").map(|port| format!(":{port}")).unwrap_or_default();
    Some(format!("{scheme}://{user}:{password}@{host}{port}/{database}"))
}

fn encoded(text: &str) -> String {
    text.bytes()
        .map(|byte| if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("%{byte:02X}") })
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_parts_make_a_url() {
        let url = |pairs: &[(&str, &str)]| {
            super::database_url(|name| pairs.iter().find(|it| it.0 == name).map(|it| it.1.into()))
        };
        let postgres =
            [("DB_CONNECTION", "pgsql"), ("DB_PORT", "5433"), ("DB_USERNAME", "ada"), ("DB_PASSWORD", "a/b#")];
        assert_eq!(url(&postgres).as_deref(), Some("postgres://ada:a%2Fb%23@127.0.0.1:5433/laravel"));
        assert_eq!(url(&[("DB_CONNECTION", "sqlite")]).as_deref(), Some("sqlite://database/database.sqlite"));
        assert_eq!(url(&[("DB_URL", "pgsql://db/shop"), postgres[0]]).as_deref(), Some("postgres://db/shop"));
        assert_eq!(url(&[("DB_HOST", "db")]), None);
        assert_eq!(url(&[("DB_CONNECTION", "sqlite"), ("DB_DATABASE", "a%?")]).as_deref(), Some("sqlite://a%25%3F"));
    }
}
