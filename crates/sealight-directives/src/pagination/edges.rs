//! The edges of a connection, which can also show the pivot row of their node.

use sealight_core::{Data, FieldBinder, Source};
use sealight_db::{Column, ColumnSet, Query, Relation, Row, Value};

pub(super) struct Edges {
    /// The pivot's columns, if the edge type shows more than its node and cursor.
    pivot_columns: Option<Vec<Column>>,
    /// How many such fields stay null, because there is no pivot.
    blanks: usize,
}

impl Edges {
    pub(super) fn bind(field: &FieldBinder<'_>, node: Source, relation: Option<&Relation>) -> (Self, Source) {
        let types = &field.document().types;
        let edges = types.get(field.definition().ty.name().as_str()).and_then(|connection| connection.field("edges"));
        let fields = edges.and_then(|edges| types.get(edges.ty.name().as_str())).into_iter().flat_map(|ty| &ty.fields);
        let others: Vec<_> = fields.filter(|it| it.name != "node" && it.name != "cursor").collect();
        let mut parts = vec![("cursor", Source::values()), ("node", node)];
        let edges = match relation.and_then(Relation::via).filter(|_| !others.is_empty()) {
            Some(via) => {
                parts.push(("pivot", Source::rows(&via.model)));
                parts.extend(via.model.columns().iter().map(|column| (column.name(), Source::values())));
                Self { pivot_columns: Some(via.model.columns().to_vec()), blanks: 0 }
            }
            None => {
                parts.extend(others.iter().filter(|it| !it.ty.is_non_null()).map(|it| (&*it.name, Source::by_type())));
                Self { pivot_columns: None, blanks: parts.len() - 2 }
            }
        };
        (edges, Source::record(parts))
    }

    pub(super) fn select(&self, query: &mut Query) {
        if self.pivot_columns.is_some() {
            query.select_pivot(&ColumnSet::all());
        }
    }

    pub(super) fn edge(&self, cursor: Value, node: Data) -> Data {
        let pivot = self.pivot_columns.as_ref().map(|columns| (node.as_row().and_then(Row::pivot), columns));
        let mut parts = vec![cursor.into(), node];
        if let Some((pivot, columns)) = pivot {
            parts.push(pivot.clone().into());
            parts.extend(columns.iter().map(|column| pivot.as_ref().and_then(|row| row.get(column)).cloned().into()));
        }
        parts.resize(parts.len() + self.blanks, Data::NULL);
        Data::Record(parts.into())
    }
}
