use std::{collections::HashMap, sync::Arc};

use sealight_core::{Call, Data, Directive, Error, FieldBinder, Resolver, Result, Rewriter, Source, TypeBinder};
use sealight_db::{Filter, Key, Model, Query};
use sealight_sdl::{Fault, Name, TypeDef, TypeKind, parse_directive_use, parse_field};

use super::decode;
use crate::resolvers::named::NamedResolver;

pub(crate) struct Node;

#[derive(serde::Deserialize)]
struct Args {
    model: Option<String>,
    resolver: Option<String>,
}

impl Directive for Node {
    fn definition(&self) -> &str {
        r#""Gives a type a global id and the interface `Node`, and lets the root field `node` find its objects."
        directive @node(
          "The model, if it is not named like the type."
          model: String
          "A registered resolver that finds an object by the decoded argument `id`, in place of `model`."
          resolver: String
        ) on OBJECT"#
    }

    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        let (id, at, block) = (&site.settings().global_id_field, site.span(), site.directive().block);
        site.add_types(&format!(r#""An object that its id alone can find." interface Node {{ {id}: ID! }}"#))?;
        if let Some(ty) = site.ty() {
            if ty.interfaces.iter().all(|it| it != "Node") {
                ty.interfaces.push(Name::new("Node", at));
            }
            if ty.field(id).is_none() {
                ty.fields.push(parse_field(&format!("\"The global id.\" {id}: ID!"), at)?);
                ty.fields.last_mut().into_iter().for_each(|field| field.block = block);
            }
            let field = ty.fields.iter_mut().find(|field| field.name == id);
            if let Some(field) = field.filter(|field| field.directives.iter().all(|it| it.name != "globalId")) {
                field.directives.push(parse_directive_use("@globalId", at)?);
            }
        }
        let root = site.document().query_name().to_owned();
        let empty = TypeDef::new(Name::new(&root, at), TypeKind::Object);
        let root = site.document().types.entry(root).or_insert(empty);
        if root.field("node").is_none() {
            root.fields.push(parse_field(r#""Finds an object by its global id." node(id: ID!): Node"#, at)?);
        }
        Ok(())
    }

    fn bind_type(&self, ty: &mut TypeBinder<'_>) -> Result<(), Fault> {
        match ty.args()? {
            Args { model: Some(_), resolver: Some(_) } => return Err(Fault::new("give either `model` or `resolver`")),
            Args { model: Some(model), .. } => ty.set_model(ty.catalog().model(&model)?),
            _ => {}
        }
        Ok(())
    }

    /// The id is the key, whatever that is called.
    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        if field.definition().name == field.settings().global_id_field {
            let key = field.parent().model().and_then(|model| model.key().first());
            field.rename(key.map_or("id", |column| column.name()));
        }
        Ok(())
    }

    fn resolve_by_convention(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let definition = field.definition();
        if definition.name != "node" || definition.ty.name() != "Node" || *field.parent() != Source::root() {
            return Ok(());
        }
        let mut finders = HashMap::new();
        for ty in field.document().possible_types("Node") {
            for directive in ty.directives.iter().filter(|it| it.name == "node" && !it.faulty) {
                match finder(field, ty, directive.parse()?) {
                    Ok(finder) => drop(finders.insert(ty.name.to_string(), finder)),
                    Err(fault) => field.report(fault.or_at(directive.name.span())),
                }
            }
        }
        field.resolve(Source::by_type(), Nodes(finders))
    }
}

fn finder(field: &FieldBinder<'_>, ty: &TypeDef, args: Args) -> Result<Finder, Fault> {
    if let Some(name) = args.resolver {
        return Ok(Finder::Code(NamedResolver::named(field, &name)?));
    }
    let model = field.model_of(&ty.name)?;
    match model.require_key()? {
        [_] => Ok(Finder::Key(model.clone())),
        _ => Err(Fault::new(format!("a global id holds one column, but the key of `{}` has several", model.table()))),
    }
}

enum Finder {
    Key(Model),
    Code(Arc<NamedResolver>),
}

struct Nodes(HashMap<String, Finder>);

impl Resolver for Nodes {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let (type_name, key) = decode(&call.arguments().get("id").map(|id| id.to_value()).unwrap_or_default())?;
        let found = match self.0.get(&type_name) {
            None => return Err(Error::bad_input(format!("\"{type_name:.100}\" is not a type of node."))),
            Some(Finder::Key(model)) => {
                let mut query = Query::new(model);
                call.select(query.filter(Filter::keys(model.key(), Key::new(model.key(), [&key.into()]))));
                call.db().first(query).await?.into()
            }
            Some(Finder::Code(resolver)) => {
                let mut call = call.clone();
                call.arguments_mut().insert("id", key);
                resolver.values(&call, None).await?.pop().unwrap_or(Data::NULL)
            }
        };
        Ok(call.for_all(if found.is_null() || matches!(found, Data::Error(_)) {
            found
        } else {
            Data::typed(type_name, found)
        }))
    }
}
