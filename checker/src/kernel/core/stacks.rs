//! Stacks that share their bottoms, so that a rule can extend a context for one premise alone.

/// A path from the root of a [`Tree`]: one more than the position of its last node.
#[derive(Clone, Copy, Default)]
pub struct Path(u32);

/// Keys increase along a path, and each node skips back a
/// skew-binary distance, so finding a key takes logarithmic time (Myers, 1983).
pub struct Tree<T> {
    nodes: Vec<Node<T>>,
}

struct Node<T> {
    key: u32,
    value: T,
    depth: u32,
    parent: Path,
    skip: Path,
}

impl<T> Default for Tree<T> {
    fn default() -> Self {
        Self { nodes: Vec::new() }
    }
}

impl<T> Tree<T> {
    fn last(&self, path: Path) -> Option<&Node<T>> {
        self.nodes.get((path.0 as usize).checked_sub(1)?)
    }

    pub fn depth(&self, path: Path) -> u32 {
        self.last(path).map_or(0, |node| node.depth)
    }

    pub fn push(&mut self, parent: Path, key: u32, value: T) -> Path {
        let skip = |path| self.last(path).map_or(path, |node| node.skip);
        let length = |path| self.depth(path) - self.depth(skip(path));
        let skip = if length(parent) == length(skip(parent)) { skip(skip(parent)) } else { parent };
        self.nodes.push(Node { key, value, depth: self.depth(parent) + 1, parent, skip });
        Path(self.nodes.len() as u32)
    }

    /// Pushes with the new depth, from 1, as the key.
    pub fn append(&mut self, parent: Path, value: T) -> Path {
        self.push(parent, self.depth(parent) + 1, value)
    }

    /// Frees the nodes that are younger than this path.
    pub fn truncate(&mut self, path: Path) {
        self.nodes.truncate(path.0 as usize);
    }

    /// The values of a path, from the last.
    pub fn iter(&self, path: Path) -> impl Iterator<Item = &T> {
        std::iter::successors(self.last(path), |node| self.last(node.parent))
            .map(|node| &node.value)
    }

    pub fn find(&self, path: Path, key: u32) -> Option<&T> {
        let mut node = self.last(path)?;
        while node.key > key {
            let far = self.last(node.skip).filter(|far| far.key >= key);
            node = far.or_else(|| self.last(node.parent))?;
        }
        (node.key == key).then_some(&node.value)
    }
}
