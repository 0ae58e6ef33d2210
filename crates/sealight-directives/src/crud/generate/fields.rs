//! The output fields: queries, mutations, and the lists of to-many relations.

use heck::ToLowerCamelCase;
use sealight_db::naming;
use sealight_sdl::{
    ConstValue, DirectiveUse, Fault, FieldDef, InputDef, Name, TypeDef, TypeKind, ValueName, parse_types,
};

use super::{
    Generator,
    filters::order_values,
    inputs::{Purpose, RowShape},
    syntax::{self, directive, list_of, named, non_null},
};
use crate::crud::describe::{RelationField, Subject, is_relation_directive};

const BATCH_PAYLOAD: &str = r#""The outcome of a write to many rows."
type BatchPayload { "The number of rows that matched." count: Int! }"#;
const PAGING: [(&str, &str, &str); 5] = [
    ("skip", "Int", "Passes over this many rows; with `last`, from the end."),
    ("after", "String", "Starts after the row with this id."),
    ("before", "String", "Ends before the row with this id."),
    ("first", "Int", "The number of rows from the start."),
    ("last", "Int", "The number of rows from the end."),
];

impl<'g> Generator<'g, '_> {
    pub(super) fn fields(&mut self, subject: &'g Subject) -> Result<(), Fault> {
        subject.relations.iter().for_each(|field| self.relation(subject, field));
        let queries = if subject.can.read { queries(subject, &self.selector(subject)) } else { Ok(String::new()) };
        let queries = queries.unwrap_or_else(|fault| {
            self.site.report(fault);
            String::new()
        });
        let (types, mutations) =
            (if subject.can.read { list_types(subject) } else { String::new() }, self.mutations(subject));
        let document = self.site.document();
        let roots = [document.query_name().to_owned(), document.mutation_name().to_owned()];
        let blocks = roots.iter().zip([queries, mutations]).filter(|(_, fields)| !fields.is_empty());
        let sdl: String = blocks.map(|(root, fields)| format!("type {root} {{ {fields} }}\n")).chain([types]).collect();
        for ty in parse_types(&sdl, subject.at)? {
            match roots.iter().position(|root| ty.name == root) {
                Some(at) => ty.fields.into_iter().for_each(|field| self.add_root_field(subject, &roots[at], field)),
                None => self.add_type(ty),
            }
        }
        Ok(())
    }

    fn mutations(&mut self, subject: &'g Subject) -> String {
        let (name, can, plural) = (&subject.name, subject.can, naming::plural(&subject.name));
        let mut row = |purpose, is_allowed: bool| {
            is_allowed.then(|| self.row(RowShape { subject, purpose, under: None })).flatten()
        };
        let (create, update) = (row(Purpose::Create, can.create), row(Purpose::Update, can.update));
        let batch = row(Purpose::Batch, can.update);
        let mut sdl = String::new();
        let mut add = |says: String, signature: String, action: &str| {
            sdl += &format!("\"{says}\" {signature} @crudField(action: {action}, of: \"{name}\")\n");
        };
        if can.create {
            let data = create.as_ref().map(|input| format!("(data: {input}!)")).unwrap_or_default();
            add(format!("Creates one {name}."), format!("create{name}{data}: {name}!"), "CREATE");
        }
        if let Some(update) = &update {
            let one = format!("where: {}!", self.selector(subject));
            add(format!("Changes one {name}."), format!("update{name}({one}, data: {update}!): {name}"), "UPDATE");
            if let Some(create) = &create {
                let signature = format!("upsert{name}({one}, create: {create}!, update: {update}!): {name}!");
                add(format!("Changes one {name}, or creates it if there is none."), signature, "UPSERT");
            }
        }
        if can.delete {
            let signature = format!("delete{name}(where: {}!): {name}", self.selector(subject));
            add(format!("Deletes one {name}, and gives it."), signature, "DELETE");
        }
        if batch.is_some() || can.delete {
            let many = format!("where: {}! @crudQuery", self.conditions(subject));
            if let Some(batch) = &batch {
                let signature = format!("updateMany{plural}({many}, data: {batch}!): BatchPayload!");
                add(format!("Changes every {name} that matches."), signature, "UPDATE_MANY");
            }
            if can.delete {
                let signature = format!("deleteMany{plural}({many}): BatchPayload!");
                add(format!("Deletes every {name} that matches."), signature, "DELETE_MANY");
            }
            if !self.site.has_type("BatchPayload") {
                self.site.add_types(BATCH_PAYLOAD).unwrap_or_else(|fault| self.site.report(fault));
            }
        }
        sdl
    }

    fn add_root_field(&mut self, subject: &'g Subject, root: &str, mut field: FieldDef) {
        let is_query = root == self.site.document().query_name();
        let is_list = is_query && field.arguments.is_empty();
        if is_list {
            field.arguments = self.list_arguments(subject);
        }
        field.directives.splice(0..0, subject.inherited.iter().cloned());
        let new = || TypeDef::new(Name::new(root, subject.at), TypeKind::Object);
        self.site.document().types.entry(root.to_owned()).or_insert_with(new);
        let advice = match is_list {
            true => "give the list another name with `plural:`, or rename the other field",
            false => "rename the other field, or leave this one out with `only:`",
        };
        self.add_field(root, field, advice);
    }

    fn add_field(&mut self, ty: &str, field: FieldDef, advice: &str) {
        let Some(owner) = self.site.document().types.get_mut(ty) else { return };
        let Some(other) = owner.field(&field.name) else { return owner.fields.push(field) };
        let fault = Fault::new(format!("`@crud` generates `{ty}.{}`, but there is a field of that name", field.name));
        let fault = fault.at(field.name.span()).note_at(other.name.span(), "the other field").help(advice);
        self.site.report(fault);
    }

    fn list_arguments(&mut self, subject: &'g Subject) -> Vec<InputDef> {
        let (at, conditions) = (subject.at, self.conditions(subject));
        let mut arguments = vec![syntax::described("where", at, named(conditions, at), "Keeps the rows that match.")];
        if super::filters::orderable(subject).next().is_some() {
            let ty = list_of(named(format!("{}OrderByInput", subject.name), at));
            arguments.push(syntax::described("orderBy", at, ty, "The order. The key breaks the last ties."));
        }
        arguments.iter_mut().for_each(|it| it.directives.push(directive("crudQuery", at, [])));
        arguments.extend(PAGING.map(|(name, ty, says)| syntax::described(name, at, named(ty, at), says)));
        arguments
    }

    /// Puts the target's checks on a relation field, and makes a to-many one a list with a connection beside it.
    fn relation(&mut self, subject: &Subject, relation: &RelationField) {
        if relation.member.has("hidden") {
            return;
        }
        let (target, mut field) = (&self.subjects[relation.target], relation.member.field.clone());
        let is_there = |check: &&DirectiveUse| {
            field.directives.iter().any(|it| it.name == check.name && it.arguments == check.arguments)
        };
        let mut checks: Vec<_> = target.checks().filter(|it| !is_there(it)).cloned().collect();
        // In a block of its own, a check can stand beside the field's own use even if it is not repeatable.
        checks.iter_mut().for_each(|it| it.block = 1);
        field.directives.splice(0..0, checks);
        let mut twin = None;
        if target.can.read && field.ty.is_list() && !has_own_paging(&field) {
            let declared: Vec<_> = field.directives.extract_if(.., |it| is_relation_directive(it)).collect();
            let resolver = |action| resolver(action, target, relation, declared.first());
            field.arguments.extend(self.list_arguments(target));
            let connection = twin.insert(field.clone());
            connection.name = Name::new(format!("{}Connection", field.name), field.name.span());
            connection.ty = non_null(named(format!("{}Connection", target.name), field.name.span()));
            connection.directives.push(resolver("CONNECTION"));
            field.directives.push(resolver("LIST"));
        }
        let fields = self.site.document().types.get_mut(&subject.name).into_iter().flat_map(|ty| &mut ty.fields);
        if let Some(own) = fields.into_iter().find(|it| it.name == field.name) {
            *own = field;
        }
        twin.into_iter().for_each(|twin| self.add_field(&subject.name, twin, "rename one of the two fields"));
    }
}

/// A field that is paginated, or has one of the list's arguments, stays as it was written.
fn has_own_paging(field: &FieldDef) -> bool {
    let is_taken = |name: &str| name == "where" || name == "orderBy" || PAGING.iter().any(|(own, ..)| *own == name);
    let paginates =
        |it: &DirectiveUse| is_relation_directive(it) && it.argument("type").is_some_and(|it| *it != ConstValue::Null);
    field.arguments.iter().any(|it| is_taken(&it.name)) || field.directives.iter().any(paginates)
}

/// What stands in for the relation directive.
fn resolver(action: &str, target: &Subject, relation: &RelationField, declared: Option<&DirectiveUse>) -> DirectiveUse {
    let arguments = [
        ("action", ConstValue::Enum(ValueName::new(action))),
        ("of", target.name.as_str().into()),
        ("relation", relation.name.as_str().into()),
    ];
    let mut resolver =
        directive("crudField", declared.map_or(&relation.member.field.name, |it| &it.name).span(), arguments);
    resolver
        .arguments
        .extend(declared.iter().flat_map(|it| &it.arguments).filter(|(name, _)| name == "scopes").cloned());
    resolver
}

/// The two lists get their arguments afterwards.
fn queries(subject: &Subject, selector: &str) -> Result<String, Fault> {
    let (name, one) = (&subject.name, lower_first(&subject.name));
    let many = subject.plural.clone().unwrap_or_else(|| lower_first(&naming::plural(name)));
    let is_name = many.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
        && many.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    if many == one || !is_name {
        let message = match is_name {
            true => format!("one `{name}` and a list of them would both be `{one}`"),
            false => format!("`{many}` cannot be the name of a field"),
        };
        let advice = format!("name the list with `plural:`, as in `@crud(plural: \"all{}\")`", naming::plural(name));
        return Err(Fault::new(message).at(subject.at).help(advice));
    }
    Ok(format!(
        r#""One {name}, or null." {one}(where: {selector}!): {name} @crudField(action: ONE, of: "{name}")
        "Every {name} that matches." {many}: [{name}!]! @crudField(action: LIST, of: "{name}")
        "Every {name} that matches, with cursors and a count."
        {many}Connection: {name}Connection! @crudField(action: CONNECTION, of: "{name}")"#
    ))
}

fn list_types(subject: &Subject) -> String {
    let (name, values) = (&subject.name, order_values(subject));
    let order = match values.is_empty() {
        true => String::new(),
        false => format!("\"One term of an order of {name} rows.\" enum {name}OrderByInput {{ {values} }}"),
    };
    format!(
        r#""A slice of a list of {name} items."
        type {name}Connection {{
          "Where the slice is." pageInfo: PageInfo!
          "The items." edges: [{name}Edge!]!
          "Figures about all matching items, whatever the slice." aggregate: Aggregate{name}!
        }}
        "One {name} with its place in the list."
        type {name}Edge {{ "The item." node: {name}! "Continues the list from here." cursor: String! }}
        "Figures about {name} items." type Aggregate{name} {{ "How many there are." count: Int! }}
        {order}"#
    )
}

/// `BlogPost` becomes `blogPost`, and `URLAlias` becomes `urlAlias`.
fn lower_first(name: &str) -> String {
    match name.split_at_checked(1) {
        Some((first, rest)) if !rest.starts_with(char::is_uppercase) => first.to_lowercase() + rest,
        _ => name.to_lower_camel_case(),
    }
}
