//! Lighthouse's recorded answers. `README.md` in this folder gives the format.

mod case;
mod difference;
mod essence;
mod rejected;
mod shape;
mod suite;

use std::collections::BTreeSet;

use self::suite::Suite;

/// A test for each folder in `suites/`, whose name has `-` where the test's has `_`.
macro_rules! suites {
    ($($name:ident)*) => {
        const TESTED: &[&str] = &[$(stringify!($name)),*];
        $(
            #[tokio::test]
            async fn $name() {
                assert_none(&Suite::read(&stringify!($name).replace('_', "-")).differences().await);
            }
        )*
    };
}

suites! {
    auth_guard auth_ownership
    core_blog core_columns core_enums core_finding core_keys core_tutorial core_writes
    crud_controls crud_fields crud_filters crud_mutations crud_nested crud_queries crud_relations
    filter_conditions filter_equality filter_has filter_inputs filter_keys_scopes filter_like filter_ranges
    filter_trashed filter_where
    input_dates input_empty_strings input_hash input_trim
    nested_arg_resolvers nested_belongs_to nested_belongs_to_many nested_deep nested_has_many nested_has_one
    nested_morph nested_morph_to_many
    older_auth older_mutations older_names older_queries older_relay
    order_columns order_relations
    page_connection page_node page_paginator page_simple
    relation_aggregates relation_has_many relation_many_to_many relation_pages relation_polymorphic relation_through
    relation_to_one
    rules_conditional rules_database rules_dates rules_formats rules_messages rules_nested rules_presence rules_sizes
    schema_abstract schema_extend schema_import_cycle schema_import_twice schema_imports schema_namespaced
    schema_visibility
    spec_inputs spec_nulls spec_selections spec_validation
    write_arguments write_create write_delete write_inject write_keys write_many write_soft_delete write_update
    write_upsert write_values
}

#[test]
fn every_folder_has_a_test() {
    let tested = TESTED.iter().map(|name| name.replace('_', "-")).chain([rejected::FOLDER.to_owned()]);
    let tested = BTreeSet::from_iter(tested);
    let folders = suite::entries(&suite::folder("")).into_iter().filter(|path| path.is_dir());
    let untested: Vec<_> = folders.filter(|path| !tested.contains(&suite::file_name(path))).collect();
    assert!(untested.is_empty(), "add these to `suites!`: {untested:?}");
}

#[track_caller]
fn assert_none(differences: &[String]) {
    assert!(differences.is_empty(), "{} differ:\n{}", differences.len(), differences.join("\n"));
}
