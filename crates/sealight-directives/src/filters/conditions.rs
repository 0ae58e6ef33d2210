//! Trees of conditions, as clients send them and as the settings spell out scopes.

use sealight_core::{Context, Error, Result};
use sealight_db::{Catalog, Comparison, Filter, Model, Operand, Query, Relation, Value};
use serde_json::Value as Json;

use super::{naming::Names, operator::Operator};

/// The databases refuse far larger trees, and with errors of their own.
const MOST_CONDITIONS: usize = 500;
const MOST_RELATIONS: usize = 24;
const MOST_LEVELS: usize = 12;
const KEYS: [&str; 6] = ["column", "operator", "value", "AND", "OR", "HAS"];

/// Who wrote a tree decides what it may name.
#[derive(Clone, Copy)]
enum Author<'a> {
    Application(&'a Catalog),
    /// With `true`, the columns outside HAS come from a list in the schema.
    Client(&'a Context, bool),
}

/// How large a tree has been so far.
#[derive(Default)]
pub(crate) struct Size {
    conditions: usize,
    relations: usize,
}

impl Size {
    pub(crate) fn add_condition(&mut self, level: usize) -> Result<()> {
        self.conditions += 1;
        if self.conditions > MOST_CONDITIONS || level > MOST_LEVELS {
            return Err(too_many(&format!("{MOST_CONDITIONS} conditions in {MOST_LEVELS} levels")));
        }
        Ok(())
    }

    pub(crate) fn add_relation(&mut self, level: usize) -> Result<()> {
        self.relations += 1;
        if self.relations > MOST_RELATIONS || level > MOST_LEVELS {
            return Err(too_many(&format!("{MOST_RELATIONS} relations in {MOST_LEVELS} levels")));
        }
        Ok(())
    }
}

#[derive(Default)]
struct Reader(Size);

pub(super) fn from_settings(catalog: &Catalog, model: &Model, tree: &Json) -> Result<Filter> {
    Reader::default().filter(Author::Application(catalog), Names::new(model, None), tree, 0)
}

pub(super) fn from_client(context: &Context, names: Names<'_>, is_listed: bool, tree: &Json) -> Result<Filter> {
    Reader::default().filter(Author::Client(context, is_listed), names, tree, 0)
}

impl Reader {
    fn filter(&mut self, author: Author<'_>, names: Names<'_>, tree: &Json, level: usize) -> Result<Filter> {
        self.0.add_condition(level)?;
        let Json::Object(fields) = tree else {
            return if tree.is_null() {
                Ok(Filter::always())
            } else {
                Err(Error::bad_input("A condition is an object."))
            };
        };
        if let Some(unknown) = fields.keys().find(|key| !KEYS.contains(&key.as_str())) {
            return Err(Error::bad_input(format!("A condition has no \"{unknown}\"; it takes {}.", KEYS.join(", "))));
        }
        let mut parts = Vec::new();
        if let Some(column) = tree["column"].as_str() {
            let operator = operator(&tree["operator"], Comparison::Eq)?;
            if operator.needs_value() && !fields.contains_key("value") {
                return Err(Error::bad_input(format!("The condition on \"{column:.100}\" needs a value.")));
            }
            parts.push(operator.filter(&author.operand(names, column)?, &Value::from(tree["value"].clone()))?);
        }
        for branch in tree["AND"].as_array().into_iter().flatten() {
            parts.push(self.filter(author, names, branch, level + 1)?);
        }
        let mut alternatives = Vec::new();
        for branch in tree["OR"].as_array().into_iter().flatten() {
            // An empty alternative is one that the client has not filled in, not one that every row meets.
            alternatives.extend(Some(self.filter(author, names, branch, level + 1)?).filter(|_| !is_empty(branch)));
        }
        parts.extend((!alternatives.is_empty()).then(|| Filter::any(alternatives)));
        if let Some(path) = tree["HAS"]["relation"].as_str() {
            parts.push(self.has(author, names, path, &tree["HAS"], level + 1)?);
        }
        Ok(Filter::all(parts))
    }

    fn has(&mut self, author: Author<'_>, names: Names<'_>, path: &str, has: &Json, level: usize) -> Result<Filter> {
        self.0.add_relation(level)?;
        let (name, rest) = path.split_once('.').map_or((path, None), |(name, rest)| (name, Some(rest)));
        let relation = author.relation(names, name)?;
        let (inner, mut query) = (Names::new(relation.target(), Some(&relation)), Query::new(relation.target()));
        let author = if let Author::Client(context, _) = author { Author::Client(context, false) } else { author };
        let Operator::Compare(comparison) = operator(&has["operator"], Comparison::Ge)? else {
            return Err(Error::bad_input("HAS compares an amount, with EQ, NEQ, GT, GTE, LT or LTE."));
        };
        let amount = has["amount"].as_i64().unwrap_or(1);
        let Some(rest) = rest else {
            query.filter(self.filter(author, inner, &has["condition"], level + 1)?);
            return Ok(Filter::has_count(&relation, query, comparison, amount));
        };
        // As in Eloquent, "fewer than one" denies the whole path, and any other amount is about its last step.
        if (comparison, amount) == (Comparison::Lt, 1) {
            let any = serde_json::json!({ "condition": has["condition"] });
            query.filter(self.has(author, inner, rest, &any, level + 1)?);
            return Ok(!Filter::has(&relation, query));
        }
        query.filter(self.has(author, inner, rest, has, level + 1)?);
        Ok(Filter::has(&relation, query))
    }
}

impl Author<'_> {
    fn operand(self, names: Names<'_>, name: &str) -> Result<Operand> {
        match self {
            Self::Client(context, false) => names.operand_for_client(context, name),
            _ => names.operand(name).map_err(|fault| Error::bad_input(fault.to_string())),
        }
    }

    fn relation(self, names: Names<'_>, name: &str) -> Result<Relation> {
        match self {
            Self::Client(context, _) => names.relation_for_client(context, name),
            Self::Application(catalog) => Ok(catalog.plain_relation(names.model, name)?),
        }
    }
}

fn is_empty(tree: &Json) -> bool {
    let mut branches = ["AND", "OR"].into_iter().filter_map(|key| tree[key].as_array()).flatten();
    tree["column"].is_null() && tree["HAS"].is_null() && branches.all(is_empty)
}

fn operator(name: &Json, default: Comparison) -> Result<Operator> {
    let Some(name) = name.as_str() else { return Ok(Operator::Compare(default)) };
    Operator::parse(name).ok_or_else(|| Error::bad_input(format!("There is no operator \"{name}\".")))
}

fn too_many(limit: &str) -> Error {
    Error::over_limit(format!("A filter can have at most {limit}."))
}
