//! Laravel's validation rules, for Sealight.
