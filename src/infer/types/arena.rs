//! A growing table that can go back to being a copy of another, at the cost of what changed.

use std::ops::{Deref, Index, IndexMut};
use std::slice::SliceIndex;

use rustc_hash::FxHashMap;

pub(crate) struct Arena<T> {
    rows: Vec<T>,
    /// For each row that was copied, whether it has been lent for writing since.
    is_changed: Vec<bool>,
    changed: Vec<usize>,
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Self { rows: Vec::new(), is_changed: Vec::new(), changed: Vec::new() }
    }
}

impl<T> Arena<T> {
    /// How many of its rows, the first ones, are copies.
    pub fn copied(&self) -> usize {
        self.is_changed.len()
    }

    /// How many are its own.
    #[inline]
    pub fn added(&self) -> usize {
        self.rows.len() - self.copied()
    }

    #[inline]
    pub fn push(&mut self, row: T) {
        self.rows.push(row);
    }

    #[inline]
    pub fn extend(&mut self, rows: impl IntoIterator<Item = T>) {
        self.rows.extend(rows);
    }

    pub fn reserve(&mut self, rows: usize) {
        self.rows.reserve(rows);
    }

    /// A further column for the rows that it has now.
    pub fn column<V: Copy>(&self, blank: V) -> Column<V> {
        let (first, added) = (self.copied(), vec![blank; self.added()]);
        Column { blank, first, added, copied: FxHashMap::default() }
    }

    #[cold]
    fn note_change(&mut self, index: usize) {
        self.is_changed[index] = true;
        self.changed.push(index);
    }
}

impl<T: Clone> Arena<T> {
    /// Makes it a copy of `original`, which must be the same each time.
    pub fn restore(&mut self, original: &Self) {
        self.rows.truncate(self.copied());
        for index in self.changed.drain(..) {
            (self.rows[index], self.is_changed[index]) = (original[index].clone(), false);
        }
        self.rows.extend_from_slice(&original[self.copied()..]);
        self.is_changed.resize(original.len(), false);
    }
}

impl<T> Deref for Arena<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.rows
    }
}

impl<T, I: SliceIndex<[T]>> Index<I> for Arena<T> {
    type Output = I::Output;

    #[inline]
    fn index(&self, index: I) -> &I::Output {
        &self.rows[index]
    }
}

impl<T> IndexMut<usize> for Arena<T> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut T {
        if self.is_changed.get(index) == Some(&false) {
            self.note_change(index);
        }
        &mut self.rows[index]
    }
}

/// A value for each row of an arena. The rows that are copies cost nothing until they are written.
pub(crate) struct Column<V> {
    blank: V,
    first: usize,
    added: Vec<V>,
    copied: FxHashMap<usize, V>,
}

impl<V> Index<usize> for Column<V> {
    type Output = V;

    #[inline]
    fn index(&self, index: usize) -> &V {
        match index.checked_sub(self.first) {
            Some(index) => &self.added[index],
            None => self.copied.get(&index).unwrap_or(&self.blank),
        }
    }
}

impl<V: Copy> IndexMut<usize> for Column<V> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut V {
        match index.checked_sub(self.first) {
            Some(index) => &mut self.added[index],
            None => self.copied.entry(index).or_insert(self.blank),
        }
    }
}
