//! [Collects](https://spec.graphql.org/September2025/#sec-Field-Collection) an introspection field's selection, once
//! for all the objects that it applies to.

use async_graphql::Variables;
use async_graphql_parser::types::{Directive, ExecutableDocument, Field, OperationDefinition, Selection, SelectionSet};
use async_graphql_value::{ConstValue, Name, Value};
use foldhash::HashMap;
use indexmap::IndexMap;

/// The merged occurrences of one response key.
pub(super) struct Selected<'a> {
    pub key: &'a Name,
    pub name: &'a str,
    pub include_deprecated: bool,
    pub children: Vec<Selected<'a>>,
}

type Groups<'a> = IndexMap<&'a Name, Vec<&'a Field>>;

pub(super) struct Collector<'a> {
    document: &'a ExecutableDocument,
    variables: &'a Variables,
    defaults: HashMap<&'a Name, &'a ConstValue>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(
        document: &'a ExecutableDocument,
        operation: &'a OperationDefinition,
        variables: &'a Variables,
    ) -> Self {
        let definitions = operation.variable_definitions.iter().map(|definition| &definition.node);
        let defaults = definitions.filter_map(|it| Some((&it.name.node, &it.default_value.as_ref()?.node))).collect();
        Self { document, variables, defaults }
    }

    /// What the occurrences of one key select together.
    pub(super) fn children(&self, fields: impl Iterator<Item = &'a Field>) -> Vec<Selected<'a>> {
        let mut groups = Groups::new();
        fields.for_each(|field| self.collect(&field.selection_set.node, &mut groups));
        let selected = groups.into_iter().filter_map(|(key, fields)| {
            let first = *fields.first()?;
            let include_deprecated = self.argument(first, "includeDeprecated") == Some(ConstValue::Boolean(true));
            Some(Selected {
                key,
                name: &first.name.node,
                include_deprecated,
                children: self.children(fields.into_iter()),
            })
        });
        selected.collect()
    }

    /// How many of the operation's keys select `__schema` or `__type`.
    pub(super) fn introspection_keys(&self, operation: &'a OperationDefinition) -> usize {
        let mut groups = Groups::new();
        self.collect(&operation.selection_set.node, &mut groups);
        let introspects = |field: &&Field| matches!(field.name.node.as_str(), "__schema" | "__type");
        groups.values().filter(|fields| fields.iter().any(introspects)).count()
    }

    pub(super) fn argument(&self, field: &Field, name: &str) -> Option<ConstValue> {
        self.value(&field.get_argument(name)?.node)
    }

    /// Type conditions need no test: all introspection types are objects, so each valid fragment applies.
    fn collect(&self, set: &'a SelectionSet, groups: &mut Groups<'a>) {
        for selection in &set.items {
            if selection.node.directives().iter().any(|directive| self.excludes(&directive.node)) {
                continue;
            }
            match &selection.node {
                Selection::Field(field) => groups.entry(&field.node.response_key().node).or_default().push(&field.node),
                Selection::InlineFragment(inline) => self.collect(&inline.node.selection_set.node, groups),
                Selection::FragmentSpread(spread) => {
                    if let Some(fragment) = self.document.fragments.get(&spread.node.fragment_name.node) {
                        self.collect(&fragment.node.selection_set.node, groups);
                    }
                }
            }
        }
    }

    fn excludes(&self, directive: &Directive) -> bool {
        let condition = directive.get_argument("if").and_then(|value| self.value(&value.node));
        (condition == Some(ConstValue::Boolean(true))) == (directive.name.node == "skip")
    }

    fn value(&self, value: &Value) -> Option<ConstValue> {
        match value {
            Value::Variable(name) => self.variables.get(name).or_else(|| self.defaults.get(name).copied()).cloned(),
            literal => literal.clone().into_const(),
        }
    }
}
