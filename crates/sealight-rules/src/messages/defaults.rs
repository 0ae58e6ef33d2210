//! The default wording, under the keys that Laravel's language files use.

/// The key for a custom rule that has no message under its own name.
pub(super) const CUSTOM: &str = "custom_rule";

/// Every key that [`Host::message`](crate::Host::message) may replace, with its default template.
pub fn message_keys() -> impl Iterator<Item = (&'static str, &'static str)> {
    TEMPLATES.iter().copied()
}

pub(super) fn template(key: &str) -> Option<&'static str> {
    message_keys().find(|(known, _)| *known == key).map(|(_, template)| template)
}

const TEMPLATES: &[(&str, &str)] = &[
    ("accepted", ":Attribute must be answered with yes."),
    ("accepted_if", ":Attribute must be answered with yes when :other is :value."),
    ("after", ":Attribute must be later than :date."),
    ("after_or_equal", ":Attribute must be :date or later."),
    ("alpha", ":Attribute may hold only letters."),
    ("alpha_dash", ":Attribute may hold only letters, digits, hyphens and underscores."),
    ("alpha_num", ":Attribute may hold only letters and digits."),
    ("array", ":Attribute must be a list or an object."),
    ("ascii", ":Attribute may hold only ASCII characters."),
    ("before", ":Attribute must be earlier than :date."),
    ("before_or_equal", ":Attribute must be :date or earlier."),
    ("between.array", ":Attribute must have from :min to :max items."),
    ("between.numeric", ":Attribute must be from :min to :max."),
    ("between.string", ":Attribute must have a length from :min to :max."),
    ("boolean", ":Attribute must be a boolean."),
    ("confirmed", ":Attribute differs from its confirmation."),
    ("contains", ":Attribute must include all of: :values."),
    ("current_password", ":Attribute is not your current password."),
    (CUSTOM, ":Attribute is not valid."),
    ("date", ":Attribute must be a date that exists."),
    ("date_equals", ":Attribute must be the same date as :date."),
    ("date_format", ":Attribute must be a date written as :format."),
    ("decimal", ":Attribute must be a number with :decimal decimal places."),
    ("declined", ":Attribute must be answered with no."),
    ("declined_if", ":Attribute must be answered with no when :other is :value."),
    ("different", ":Attribute must differ from :other."),
    ("digits", ":Attribute must consist of :digits digits."),
    ("digits_between", ":Attribute must consist of :min to :max digits."),
    ("distinct", ":Attribute occurs more than once."),
    ("doesnt_contain", ":Attribute must include none of: :values."),
    ("doesnt_end_with", ":Attribute must end with none of: :values."),
    ("doesnt_start_with", ":Attribute must start with none of: :values."),
    ("email", ":Attribute must be an email address."),
    ("encoding", ":Attribute must be :encoding text."),
    ("ends_with", ":Attribute must end with one of: :values."),
    ("exists", ":Attribute matches no existing record."),
    ("filled", ":Attribute cannot be empty."),
    ("gt.array", ":Attribute needs more items than :value."),
    ("gt.numeric", ":Attribute must be above :value."),
    ("gt.string", ":Attribute must have a length above :value."),
    ("gte.array", ":Attribute needs at least as many items as :value."),
    ("gte.numeric", ":Attribute must be at least :value."),
    ("gte.string", ":Attribute must have a length of at least :value."),
    ("hex_color", ":Attribute must be a hexadecimal color such as #1a2b3c."),
    ("in", ":Attribute must be one of: :values."),
    ("in_array", ":Attribute must be among :other."),
    ("in_array_keys", ":Attribute must have one of the keys: :values."),
    ("integer", ":Attribute must be a whole number."),
    ("ip", ":Attribute must be an IP address."),
    ("ipv4", ":Attribute must be an IPv4 address."),
    ("ipv6", ":Attribute must be an IPv6 address."),
    ("json", ":Attribute must be JSON text."),
    ("list", ":Attribute has to be a list."),
    ("lowercase", ":Attribute cannot hold capital letters."),
    ("lt.array", ":Attribute needs fewer items than :value."),
    ("lt.numeric", ":Attribute must be below :value."),
    ("lt.string", ":Attribute must have a length below :value."),
    ("lte.array", ":Attribute cannot have more items than :value."),
    ("lte.numeric", ":Attribute must be at most :value."),
    ("lte.string", ":Attribute must have a length of at most :value."),
    ("mac_address", ":Attribute must be a MAC address."),
    ("max.array", ":Attribute must have :max or fewer items."),
    ("max.numeric", ":Attribute must be :max or less."),
    ("max.string", ":Attribute must have a length of :max or less."),
    ("max_digits", ":Attribute must consist of :max or fewer digits."),
    ("min.array", ":Attribute must have :min or more items."),
    ("min.numeric", ":Attribute must be :min or more."),
    ("min.string", ":Attribute must have a length of :min or more."),
    ("min_digits", ":Attribute must consist of :min or more digits."),
    ("missing", ":Attribute must be left out."),
    ("missing_if", ":Attribute must be left out when :other is :value."),
    ("missing_unless", ":Attribute must be left out unless :other is one of: :values."),
    ("missing_with", ":Attribute must be left out when :values is sent."),
    ("missing_with_all", ":Attribute must be left out when all of :values are sent."),
    ("multiple_of", ":Attribute must be divisible by :value."),
    ("not_in", ":Attribute has a value that is not allowed."),
    ("not_regex", ":Attribute has a form that is not allowed."),
    ("numeric", ":Attribute must be numeric."),
    ("present", ":Attribute must be sent."),
    ("present_if", ":Attribute must be sent when :other is :value."),
    ("present_unless", ":Attribute must be sent unless :other is one of: :values."),
    ("present_with", ":Attribute must be sent along with :values."),
    ("present_with_all", ":Attribute must be sent when all of :values are sent."),
    ("prohibited", ":Attribute cannot be given."),
    ("prohibited_if", ":Attribute cannot be given when :other is :value."),
    ("prohibited_if_accepted", ":Attribute cannot be given when :other is answered with yes."),
    ("prohibited_if_declined", ":Attribute cannot be given when :other is answered with no."),
    ("prohibited_unless", ":Attribute cannot be given unless :other is one of: :values."),
    ("prohibits", ":Attribute cannot be given together with :other."),
    ("regex", ":Attribute does not have the expected form."),
    ("required", ":Attribute needs a value."),
    ("required_array_keys", ":Attribute must have all of the keys: :values."),
    ("required_if", ":Attribute needs a value when :other is :value."),
    ("required_if_accepted", ":Attribute needs a value when :other is answered with yes."),
    ("required_if_declined", ":Attribute needs a value when :other is answered with no."),
    ("required_unless", ":Attribute needs a value unless :other is one of: :values."),
    ("required_with", ":Attribute needs a value when :values has one."),
    ("required_with_all", ":Attribute needs a value when all of :values have one."),
    ("required_without", ":Attribute needs a value when :values has none."),
    ("required_without_all", ":Attribute needs a value when none of :values has one."),
    ("same", ":Attribute must be the same as :other."),
    ("size.array", ":Attribute must have exactly :size items."),
    ("size.numeric", ":Attribute must be exactly :size."),
    ("size.string", ":Attribute must have a length of exactly :size."),
    ("starts_with", ":Attribute must start with one of: :values."),
    ("string", ":Attribute must be text."),
    ("timezone", ":Attribute must be a time zone such as Europe/Oslo."),
    ("ulid", ":Attribute must be a ULID."),
    ("unique", ":Attribute is already in use."),
    ("uppercase", ":Attribute cannot hold lowercase letters."),
    ("url", ":Attribute must be a URL."),
    ("uuid", ":Attribute must be a UUID."),
];

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::{CUSTOM, message_keys};
    use crate::rule_names;

    #[test]
    fn every_rule_that_can_fail_has_a_message() {
        let silent = |name: &str| name.starts_with("exclude") || ["bail", "nullable", "sometimes"].contains(&name);
        let rules: BTreeSet<_> = rule_names().filter(|name| !silent(name)).chain([CUSTOM]).collect();
        assert_eq!(rules, message_keys().filter_map(|(key, _)| key.split('.').next()).collect());
    }

    /// Equal messages for one value are merged, which would hide a failure.
    #[test]
    fn no_two_rules_share_a_template() {
        assert_eq!(message_keys().map(|(_, text)| text).collect::<BTreeSet<_>>().len(), message_keys().count());
    }
}
