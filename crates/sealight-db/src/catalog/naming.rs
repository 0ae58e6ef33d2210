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

/// `blog_post` becomes `BlogPost`. Unlike a change of case, this keeps `ID` as it is.
pub fn studly(name: &str) -> String {
    let capital =
        |word: &str| word.get(..1).unwrap_or_default().to_upper_camel_case() + word.get(1..).unwrap_or_default();
    name.split(['_', '-', ' ']).map(capital).collect()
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
    singular(&snake(table)).to_upper_camel_case()
}

fn inflect(name: &str, count: isize) -> String {
    let after_underscore = name.rfind('_').map_or(0, |at| at + 1);
    let last_capital = name.rfind(|letter: char| letter.is_ascii_uppercase()).unwrap_or(0);
    let (head, word) = name.split_at(after_underscore.max(last_capital));
    // The last letter of an acronym is no word.
    if word.len() == 1 && word != word.to_ascii_lowercase() {
        return format!("{name}{}", if count == 1 { "" } else { "s" });
    }
    let inflected = pluralizer::pluralize(&word.to_ascii_lowercase(), count, false);
    let capitalized = word.starts_with(|letter: char| letter.is_ascii_uppercase());
    format!("{head}{}", if capitalized { inflected.to_upper_camel_case() } else { inflected })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn capitals_are_not_taken_for_words() {
        assert_eq!(
            [plural("API"), plural("ShortURL"), singular("SMS"), model_of("CATEGORIES")],
            ["APIs", "ShortURLs", "SMS", "Category"]
        );
    }

    #[test]
    fn only_the_last_word_is_inflected() {
        assert_eq!(plural("blog_category"), "blog_categories");
        assert_eq!(plural("SalesPerson"), "SalesPeople");
        assert_eq!(plural("news"), "news");
        assert_eq!(model_of("order_statuses"), "OrderStatus");
    }
}
