//! Rows as they come from a statement: one flat block of cells, shared by all of them.

use std::{
    fmt,
    ops::Range,
    sync::{Arc, OnceLock},
};

use crate::{Column, Key, Model, Value};

/// One row of a model, with the columns that were selected. Cheap to clone.
#[derive(Clone)]
pub struct Row {
    block: Arc<Block>,
    /// Where the row's cells start.
    start: usize,
    /// Whether this is the pivot row that came with the model's row.
    is_pivot: bool,
}

pub(crate) struct Block {
    pub own: Layout,
    pub pivot: Option<Layout>,
    /// The values by which the row was sorted, for a keyset cursor.
    pub sort_values: Range<usize>,
    pub width: usize,
    pub cells: Vec<Value>,
    pub bulk_of_row: OnceLock<usize>,
}

/// Where each column of a model is among a row's cells.
#[derive(Clone)]
pub(crate) struct Layout {
    model: Model,
    positions: Box<[Option<u16>]>,
    /// The cell that holds what was [attached](Row::attach).
    attached: Option<usize>,
}

impl Layout {
    /// The columns stand side by side, from `first` on.
    pub(crate) fn new<'c>(model: &Model, columns: impl IntoIterator<Item = &'c Column>, first: usize) -> Self {
        let mut positions = vec![None; model.columns().len()].into_boxed_slice();
        for (at, column) in columns.into_iter().enumerate() {
            positions[column.0.index] = u16::try_from(first + at).ok();
        }
        Self { model: model.clone(), positions, attached: None }
    }
}

impl Block {
    /// Rows that hold every readable column of the model, and nothing else.
    pub(crate) fn whole(model: &Model, cells: Vec<Value>) -> Self {
        let width = model.readable_columns().count();
        Self {
            own: Layout::new(model, model.readable_columns(), 0),
            pivot: None,
            sort_values: 0..0,
            width,
            cells,
            bulk_of_row: OnceLock::new(),
        }
    }

    pub(crate) fn into_rows(self) -> impl ExactSizeIterator<Item = Row> {
        let starts = (0..self.cells.len()).step_by(self.width.max(1));
        let block = Arc::new(self);
        starts.map(move |start| Row { block: block.clone(), start, is_pivot: false })
    }
}

impl Row {
    /// A whole row that takes each value from `value`.
    pub(crate) fn new(model: &Model, value: impl FnMut(&Column) -> Value) -> Self {
        let block = Block::whole(model, model.readable_columns().map(value).collect());
        Self { block: Arc::new(block), start: 0, is_pivot: false }
    }

    #[inline]
    fn layout(&self) -> &Layout {
        self.block.pivot.as_ref().filter(|_| self.is_pivot).unwrap_or(&self.block.own)
    }

    /// The model.
    #[inline]
    pub fn model(&self) -> &Model {
        &self.layout().model
    }

    /// The value of a column, if it is one of this model's and was selected.
    #[inline]
    pub fn get(&self, column: &Column) -> Option<&Value> {
        let layout = self.layout();
        let position = layout.positions.get(column.0.index).filter(|_| column.0.model == layout.model.0.id)?;
        self.block.cells.get(self.start + usize::from((*position)?))
    }

    /// The value of the column of that name, if it was selected.
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.get(self.model().find_column(name)?)
    }

    /// The values of `columns`, unless one is null or was not selected.
    pub fn key_of(&self, columns: &[Column]) -> Option<Key> {
        Key::new(columns, columns.iter().filter_map(|column| self.get(column)))
    }

    /// The primary key, if it was selected.
    pub fn key(&self) -> Option<Key> {
        self.key_of(self.model().key()).filter(|key| !key.is_empty())
    }

    /// The pivot row through which this row was reached, if the query asked for it.
    #[inline]
    pub fn pivot(&self) -> Option<Self> {
        (self.block.pivot.is_some() && !self.is_pivot).then(|| Self { is_pivot: true, ..self.clone() })
    }

    /// The row's place in the order of a [keyset query](crate::Query::keyset).
    pub fn sort_values(&self) -> &[Value] {
        &self.cells()[self.block.sort_values.clone()]
    }

    /// A copy that carries `value` to the fields below it. No column is changed, and no cache keeps the value.
    #[must_use]
    pub fn attach(&self, value: Value) -> Self {
        let Block { own, pivot, sort_values, width, .. } = &*self.block;
        let block = Block {
            own: Layout { attached: Some(*width), ..own.clone() },
            pivot: pivot.clone(),
            sort_values: sort_values.clone(),
            width: width + 1,
            cells: self.cells().iter().cloned().chain([value]).collect(),
            bulk_of_row: OnceLock::new(),
        };
        Self { block: Arc::new(block), start: 0, is_pivot: self.is_pivot }
    }

    /// What was last [attached](Self::attach).
    pub fn attached(&self) -> Option<&Value> {
        self.cells().get(self.block.own.attached?)
    }

    /// The selected columns as a JSON object.
    pub fn to_json(&self) -> serde_json::Value {
        let entry = |column: &Column| Some((column.name().to_owned(), self.get(column)?.to_json()));
        self.model().columns().iter().filter_map(entry).collect::<serde_json::Map<_, _>>().into()
    }

    /// The [bulk](Value::bulk) of its cells, as an average over the rows that were read with it.
    #[inline]
    #[doc(hidden)]
    pub fn bulk(&self) -> usize {
        let Block { cells, width, bulk_of_row, .. } = &*self.block;
        *bulk_of_row.get_or_init(|| cells.iter().map(Value::bulk).sum::<usize>() * width / cells.len().max(1))
    }

    /// The same for a row and its clones, and different for any other row that is alive.
    #[inline]
    #[doc(hidden)]
    pub fn identity(&self) -> usize {
        self.cells().as_ptr().addr() + usize::from(self.is_pivot)
    }

    #[inline]
    pub(crate) fn cells(&self) -> &[Value] {
        &self.block.cells[self.start..self.start + self.block.width]
    }
}

/// A row equals only itself and its clones.
impl PartialEq for Row {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl fmt::Debug for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.model().name(), self.key().as_deref().unwrap_or_default())
    }
}
