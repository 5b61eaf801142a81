//! `Hashtbl.hash`, to the bit, since the order of a table's bindings depends on it.
//!
//! It is MurmurHash3 of the words that a breadth-first walk meets in OCaml's own layout.

use super::*;
use crate::eval::runtime::head::{Layout, Sort};

primitives! { _ =>
    "Hashtbl.seeded_hash_param"(leaves: i64, nodes: i64, seed: i64, value: &Value) = hash(leaves, nodes, seed, value)?;
}

/// The most nodes that OCaml visits, whatever it is asked.
const MOST_NODES: usize = 256;

struct Hasher {
    state: u32,
    /// How many more leaves count.
    leaves: i64,
    queue: Vec<Value>,
    room: usize,
}

fn hash(leaves: i64, nodes: i64, seed: i64, value: &Value) -> Result<i64> {
    let room = (nodes as usize).min(MOST_NODES);
    let mut hasher = Hasher { state: seed as u32, leaves, queue: vec![value.clone()], room };
    let mut next = 0;
    while hasher.leaves > 0
        && let Some(value) = hasher.queue.get(next).cloned()
    {
        hasher.value(&value)?;
        next += 1;
    }
    let spread = |state: u32, shift: u32| state ^ (state >> shift);
    let state = spread(hasher.state, 16).wrapping_mul(0x85eb_ca6b);
    let state = spread(state, 13).wrapping_mul(0xc2b2_ae35);
    Ok((spread(state, 16) & 0x3fff_ffff).into())
}

/// A 64-bit word in 32 bits, which keeps those that fit.
fn folded(word: i64) -> u32 {
    ((word >> 32) ^ (word >> 63) ^ word) as u32
}

impl Hasher {
    fn mix(&mut self, word: u32) {
        let word = word.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
        self.state = (self.state ^ word).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64);
    }

    fn integer(&mut self, n: i64) {
        self.mix(folded((n << 1) | 1));
    }

    fn value(&mut self, value: &Value) -> Result<()> {
        match value.known()? {
            Value::Unit => self.integer(0),
            Value::Bool(truth) => self.integer((*truth).into()),
            Value::Char(code) => self.integer((*code).into()),
            Value::Int(n) => self.integer(*n),
            Value::Int32(n) => self.mix(*n as u32),
            Value::Int64(n) => self.mix(((n >> 32) ^ n) as u32),
            Value::Nativeint(n) => self.mix(folded(*n)),
            Value::Float(x) => {
                // All `nan`s are one, and so are the two zeros.
                let bits = if x.is_nan() { numbers::NAN } else { (x + 0.).to_bits() };
                self.mix(bits as u32);
                self.mix((bits >> 32) as u32);
            }
            Value::String(text) | Value::Bytes(text) => {
                for chunk in text.borrow().chunks(4) {
                    self.mix(chunk.iter().rfold(0, |word, &byte| (word << 8) | u32::from(byte)));
                }
                self.state ^= text.borrow().len() as u32;
            }
            Value::Block(block) if block.head.sort != Sort::Array && block.is_immediate() => {
                if !matches!(block.head.sort, Sort::Constructor | Sort::Tag) {
                    return Err(Abort::declined("the hash of an exception"));
                }
                self.integer(block.head.rank);
            }
            Value::Block(block) => return self.block(block),
            _ => return Err(Abort::declined("the hash of a function or a channel")),
        }
        self.leaves -= 1;
        Ok(())
    }

    fn block(&mut self, block: &Block) -> Result<()> {
        let (head, fields) = (&block.head, block.fields.borrow());
        let is_unknown = |block: &Block| block.head.layout == Layout::Unknown;
        let is_floats = head.sort == Sort::Array && matches!(fields[..], [Value::Float(_), ..]);
        match (&head.sort, head.layout) {
            _ if is_unknown(block) || fields.iter().flat_map(Value::as_block).any(is_unknown) => {
                return Err(Abort::declined("the hash of an abstract or unboxed value"));
            }
            (Sort::Exception | Sort::Object(_) | Sort::Module(_) | Sort::Lazy, _) => {
                return Err(Abort::declined(
                    "the hash of an exception, an object, a module or a lazy value",
                ));
            }
            (_, layout) if is_floats || layout == Layout::Flat => {
                let counted = self.leaves as usize;
                return fields.iter().take(counted).try_for_each(|float| self.value(float));
            }
            (Sort::Tag, _) => self.node(0, &[head.rank.into(), fields[0].clone()]),
            (_, Layout::Inline) => self.node(head.rank, &fields[0].as_block()?.fields.borrow()),
            _ => self.node(head.rank, &fields),
        }
        Ok(())
    }

    /// A block's header is its size and its tag.
    fn node(&mut self, tag: i64, fields: &[Value]) {
        self.mix(((fields.len() as u32) << 10) | tag as u32);
        self.queue.extend(fields.iter().take(self.room.saturating_sub(self.queue.len())).cloned());
    }
}
