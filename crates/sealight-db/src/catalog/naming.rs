//! Laravel's naming conventions.

use heck::{ToSnakeCase, ToUpperCamelCase};

/// The part of a PHP class name after its namespace.
pub fn class_basename(class: &str) -> &str {
    class.rsplit('\\').next().unwrap_or(class)
}

/// `publishedAt` and `PublishedAt` become `published_at`.
pub fn snake(name: &str) -> String {
    name.to_snake_case()
}

/// The plural of the last word of a name, in any letter case.
pub fn plural(name: &str) -> String {
    inflect(name, 2)
}

/// The singular of the last word of a name, in any letter case.
pub fn singular(name: &str) -> String {
    inflect(name, 1)
}

/// The model that Laravel would keep in this table.
pub(crate) fn model_of(table: &str) -> String {
    singular(table).to_upper_camel_case()
}

fn inflect(name: &str, count: isize) -> String {
    let after_underscore = name.rfind('_').map_or(0, |at| at + 1);
    let last_capital = name.rfind(|letter: char| letter.is_ascii_uppercase()).unwrap_or(0);
    let (head, word) = name.split_at(after_underscore.max(last_capital));
    let inflected = pluralizer::pluralize(&word.to_ascii_lowercase(), count, false);
    let capitalized = word.starts_with(|letter: char| letter.is_ascii_uppercase());
    format!("{head}{}", if capitalized { inflected.to_upper_camel_case() } else { inflected })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_last_word_is_inflected() {
        assert_eq!(plural("blog_category"), "blog_categories");
        assert_eq!(plural("SalesPerson"), "SalesPeople");
        assert_eq!(plural("news"), "news");
        assert_eq!(model_of("order_statuses"), "OrderStatus");
    }
}
