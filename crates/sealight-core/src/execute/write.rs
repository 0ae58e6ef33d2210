//! [Completes values](https://spec.graphql.org/September2025/#sec-Value-Completion) straight into JSON.

use sealight_db::Value;
use sealight_sdl::TypeRef;
use serde_json::Value as Json;

use super::{
    Group, Resolved,
    limits::too_large,
    sort::{Node, misfit},
};
use crate::{
    Data, Error, Response,
    plan::{Entry, EntryKind},
    response::{DATA_PREFIX, ResponseError},
    schema::{Access, Leaf, Output, Schema, write_quoted},
};

/// What an error takes in a response besides its message and extensions.
const BYTES_PER_ERROR: usize = 512;

/// An error has been recorded, and the nearest nullable place must become null.
struct Nulled;

type Written = Result<(), Nulled>;

pub(super) struct Writer<'s> {
    schema: &'s Schema,
    out: Vec<u8>,
    errors: Vec<ResponseError>,
    /// The limit, less the errors and the bytes that were written and then taken back.
    bytes_left: usize,
    is_overflowing: bool,
}

impl<'s> Writer<'s> {
    pub(super) fn new(schema: &'s Schema) -> Self {
        let bytes_left = schema.settings.limits.response_bytes;
        Self { schema, out: Vec::new(), errors: Vec::new(), bytes_left, is_overflowing: false }
    }

    pub(super) fn response(mut self, root: Result<&Group<'_>, &Error>) -> Response {
        self.out.reserve(1024);
        self.out.extend_from_slice(DATA_PREFIX);
        let written = match root {
            Ok(root) => self.object(root, 0),
            Err(error) => self.fail(error.clone(), None),
        };
        let is_too_large = self.is_overflowing || self.out.len() > self.bytes_left;
        if is_too_large {
            self.errors = ResponseError::only(too_large(self.schema.settings.limits.response_bytes));
        }
        if written.is_err() || is_too_large {
            self.out = [DATA_PREFIX, b"null"].concat();
        }
        Response::new(Some(self.out), self.errors)
    }

    /// Whether the entry at `at` is non-null and has failed.
    pub(super) fn nulls_parent(mut self, group: &Group<'_>, at: usize) -> bool {
        let is_non_null = matches!(&group.plan.entries[at].kind, EntryKind::Field(it) if it.field.ty.is_non_null());
        is_non_null && self.entry(group, at, 0).is_err()
    }

    fn object(&mut self, group: &Group<'_>, index: usize) -> Written {
        let row = if let Data::Row(row) = &group.objects[index] { Some(row) } else { None };
        self.out.push(b'{');
        for (at, entry) in group.plan.entries.iter().enumerate() {
            self.is_overflowing |= self.out.len() > self.bytes_left;
            if self.is_overflowing {
                return Err(Nulled);
            }
            self.out.extend_from_slice(&entry.prefix);
            if let (Some(row), Some((column, leaf))) = (row, &entry.column)
                && row.get(column).is_some_and(|value| leaf.write_as_it_is(value, &mut self.out))
            {
                continue;
            }
            self.under(|| entry.key.as_str().into(), |writer| writer.entry(group, at, index))?;
        }
        self.out.push(b'}');
        Ok(())
    }

    fn entry(&mut self, group: &Group<'_>, at: usize, index: usize) -> Written {
        let entry = &group.plan.entries[at];
        let resolved = group.fields.get(at).unwrap_or(&Resolved::Direct);
        let field = match (&entry.kind, resolved) {
            (EntryKind::Field(plan), _) => &plan.field,
            (_, Resolved::Failed(error)) => return self.fail(error.clone(), Some(entry)),
            (_, Resolved::Json(json)) => {
                self.out.extend_from_slice(json);
                return Ok(());
            }
            _ => {
                write_quoted(&self.schema.shapes[group.plan.shape].type_name, &mut self.out);
                return Ok(());
            }
        };
        let ty = &field.ty;
        match (resolved, &field.output, field.direct(), &group.objects[index]) {
            (Resolved::Direct, _, Some((Access::Column(column), leaf)), Data::Row(row)) => match row.get(column) {
                Some(value) => self.value(value, ty, leaf, entry),
                None => self.failed(Access::unread(), ty, entry),
            },
            (Resolved::Direct, _, Some((Access::Part(at), leaf)), Data::Record(parts)) if *at < parts.len() => {
                self.leaves(&parts[*at], ty, leaf, entry)
            }
            (Resolved::Leaves(values), Output::Leaf(leaf), ..) => self.leaves(&values[index], ty, leaf, entry),
            (Resolved::Objects(nodes, groups), ..) => self.node(&nodes[index], groups, ty, entry),
            (Resolved::Failed(error), ..) => self.failed(error.clone(), ty, entry),
            _ => self.failed(Access::unread(), ty, entry),
        }
    }

    fn node(&mut self, node: &Node, groups: &[Group<'_>], ty: &TypeRef, entry: &Entry) -> Written {
        match node {
            Node::Null => self.null(ty, entry),
            Node::Failed(error) => self.failed(error.clone(), ty, entry),
            Node::List(items) => self.list(items, ty, entry, |writer, item, ty| writer.node(item, groups, ty, entry)),
            Node::Object { group, index } => self.place(ty, |writer| writer.object(&groups[*group], *index)),
        }
    }

    fn leaves(&mut self, data: &Data, ty: &TypeRef, leaf: &Leaf, entry: &Entry) -> Written {
        match data {
            Data::Value(value) => self.value(value, ty, leaf, entry),
            Data::Error(error) => self.failed(error.clone(), ty, entry),
            Data::List(items) if ty.is_list() => {
                self.list(items, ty, entry, |writer, item, ty| writer.leaves(item, ty, leaf, entry))
            }
            // A scalar can stand for a whole list.
            Data::List(items) if items.iter().all(|item| matches!(item, Data::Value(_))) => {
                let values =
                    items.iter().filter_map(|it| if let Data::Value(value) = it { Some(value.clone()) } else { None });
                self.value(&values.collect(), ty, leaf, entry)
            }
            _ => self.failed(misfit("a scalar"), ty, entry),
        }
    }

    fn value(&mut self, value: &Value, ty: &TypeRef, leaf: &Leaf, entry: &Entry) -> Written {
        match value {
            Value::Null => self.null(ty, entry),
            Value::Json(json) if json.is_null() => self.null(ty, entry),
            _ if !ty.is_list() => {
                let start = self.out.len();
                match leaf.write(value, &mut self.out) {
                    // A custom scalar can make null of any value.
                    Ok(()) if ty.is_non_null() && self.out[start..] == *b"null" => self.null(ty, entry),
                    Ok(()) => Ok(()),
                    Err(error) => self.failed(error, ty, entry),
                }
            }
            Value::List(items) => self.list(items, ty, entry, |writer, item, ty| writer.value(item, ty, leaf, entry)),
            Value::Json(json) if json.is_array() => self.value(&value.clone().unwrap_json(), ty, leaf, entry),
            _ => self.failed(misfit("a list"), ty, entry),
        }
    }

    fn list<T>(
        &mut self,
        items: &[T],
        ty: &TypeRef,
        entry: &Entry,
        write_item: impl Fn(&mut Self, &T, &TypeRef) -> Written,
    ) -> Written {
        let TypeRef::List(item_type) = ty.nullable() else { return self.failed(misfit("an object"), ty, entry) };
        self.place(ty, |writer| {
            writer.out.push(b'[');
            for (index, item) in items.iter().enumerate() {
                if index > 0 {
                    writer.out.push(b',');
                }
                writer.under(|| index.into(), |writer| write_item(writer, item, item_type))?;
            }
            writer.out.push(b']');
            Ok(())
        })
    }

    /// Writes a value of type `ty`, or null in its place if it fails and the type allows that.
    fn place(&mut self, ty: &TypeRef, write: impl FnOnce(&mut Self) -> Written) -> Written {
        let start = self.out.len();
        let written = write(self);
        if written.is_ok() || ty.is_non_null() || self.is_overflowing {
            return written;
        }
        self.bytes_left = self.bytes_left.saturating_sub(self.out.len() - start);
        self.out.truncate(start);
        self.out.extend_from_slice(b"null");
        Ok(())
    }

    /// Paths are only built for errors, on the way back up.
    fn under(&mut self, step: impl Fn() -> Json, write: impl FnOnce(&mut Self) -> Written) -> Written {
        let known = self.errors.len();
        let written = write(self);
        if self.errors.len() > known {
            self.errors[known..].iter_mut().for_each(|error| error.path_upwards.push(step()));
        }
        written
    }

    fn null(&mut self, ty: &TypeRef, entry: &Entry) -> Written {
        if ty.is_non_null() {
            let error = Error::new(format!("The value is null, but its type is \"{ty}\"."));
            return self.fail(error.with_code("BAD_RESULT"), Some(entry));
        }
        self.out.extend_from_slice(b"null");
        Ok(())
    }

    fn failed(&mut self, error: Error, ty: &TypeRef, entry: &Entry) -> Written {
        self.place(ty, |writer| writer.fail(error, Some(entry)))
    }

    fn fail(&mut self, error: Error, entry: Option<&Entry>) -> Written {
        let locations = entry.map(|entry| entry.positions.clone()).unwrap_or_default();
        let extensions: usize = error.extensions().values().map(|value| value.to_string().len()).sum();
        let bytes = BYTES_PER_ERROR + error.message().len() + extensions + 32 * locations.len();
        self.bytes_left = self.bytes_left.saturating_sub(bytes);
        self.is_overflowing |= self.bytes_left == 0;
        self.errors.push(ResponseError::new(error, locations));
        Err(Nulled)
    }
}
