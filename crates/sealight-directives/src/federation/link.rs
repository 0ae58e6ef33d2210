use sealight_core::{Directive, FieldBinder, SchemaBinder, Settings};
use sealight_sdl::{ConstValue, DirectiveUse, Document, Fault, Name};

use super::{IMPORTABLE, each_place, has, service, uses};

const SPECIFICATION: &str = "https://specs.apollo.dev/federation/";

pub(crate) struct Link;

impl Directive for Link {
    fn definition(&self) -> &str {
        r#""Federation: makes the schema a subgraph, and names a specification whose directives it uses."
        directive @link(
          "The specification and its version, such as `https://specs.apollo.dev/federation/v2.3`."
          url: String!
          "Another prefix for what is not imported. Federation's own cannot be changed."
          as: String
          "What a router needs the specification for."
          for: link__Purpose
          "The names that are used without a prefix."
          import: [link__Import]
        ) repeatable on SCHEMA

        "A name such as `@key`, or an object with `name` and `as`."
        scalar link__Import

        "What a router needs a linked specification for."
        enum link__Purpose { "To resolve fields securely." SECURITY "To resolve fields at all." EXECUTION }"#
    }

    /// What is not imported goes by a prefixed name.
    fn prepare(&self, document: &mut Document, _: &Settings) {
        each_place(document, |directives| {
            for directive in directives {
                if let Some(name) = directive.name.strip_prefix("federation__").filter(|it| IMPORTABLE.contains(it)) {
                    directive.name = Name::new(name, directive.name.span());
                }
            }
        });
    }

    fn finish(&self, document: &mut Document, _: &Settings) {
        if has(&document.schema.directives, "link") {
            service::add(document);
        }
    }

    fn bind_schema(&self, schema: &mut SchemaBinder<'_>) -> Result<(), Fault> {
        for link in uses(&schema.document().schema.directives, "link").filter(|it| is_federation(it)) {
            if link.text("url").is_none_or(|url| !url.starts_with(&format!("{SPECIFICATION}v2."))) {
                schema.report(Fault::new("only a version 2 of federation can be linked").at(link.span_of("url")));
            }
            if link.text("as").is_some_and(|prefix| prefix != "federation") {
                schema.report(Fault::new("renaming federation's prefix is not supported").at(link.span_of("as")));
            }
            for fault in imports(link).iter().filter_map(|import| check_import(import).err()) {
                schema.report(fault.at(link.span_of("import")));
            }
        }
        Ok(())
    }

    fn resolve_by_convention(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        service::resolve(field)
    }
}

pub(super) fn is_federation(directive: &DirectiveUse) -> bool {
    directive.name == "link" && directive.text("url").is_some_and(|url| url.starts_with(SPECIFICATION))
}

pub(super) fn imports(link: &DirectiveUse) -> &[ConstValue] {
    if let Some(ConstValue::List(imports)) = link.argument("import") { imports } else { &[] }
}

pub(super) fn imported_name(import: &ConstValue) -> Option<&str> {
    match import {
        ConstValue::String(name) => Some(name),
        ConstValue::Object(fields) => imported_name(fields.get("name")?),
        _ => None,
    }
}

/// A name that is unknown here passes: a later version may have it, and any use of it is a fault of its own.
fn check_import(import: &ConstValue) -> Result<(), Fault> {
    let name = imported_name(import).ok_or_else(|| Fault::new(format!("`{import}` is not a name to import")))?;
    match import {
        ConstValue::Object(fields) if fields.get("as").is_some_and(|alias| imported_name(alias) != Some(name)) => {
            Err(Fault::new(format!("renaming `{name}` is not supported"))
                .help(format!("import and write it as `{name}`")))
        }
        _ if IMPORTABLE.contains(&name) => Err(Fault::new(format!("the import `{name}` lacks its `@`"))),
        _ => Ok(()),
    }
}
