set text(font: ("New Computer Modern", "New Computer Modern Math"), hyphenate: false)
set text(top-edge: 0.85em, bottom-edge: -0.35em)
set par(justify: false, leading: 0pt, first-line-indent: 0pt)
// The text font's italic α looks like an a, so Greek letters are those of mathematics.
show regex("[α-ω]"): it => text(
  font: "New Computer Modern Math", style: "normal",
  str.from-unicode(it.text.to-unicode() - "α".to-unicode() + 0x1D6FC),
)
let kw(it) = text(weight: "bold", it)
let var(it) = text(style: "italic", it)
let code(it) = text(font: "DejaVu Sans Mono", size: 0.85em, it)
let low(it) = sub(typographic: false, size: 0.7em, baseline: 0.2em, it)
// A shaded field as long as these underscores. A line would look like a bar.
let blank(it) = box(width: it.len() * 0.45em, height: 1.3em, baseline: 0.35em, fill: luma(230))
// A line, in which the strings are mathematics.
let m(..pieces) = pieces.pos().map(it => if type(it) != str { it } else {
  show regex("[KL]"): var
  it
}).sum(default: [])
let ink(failed, it) = if failed { text(fill: rgb("c01c28"), it) } else { it }
let lines(sticky: false, failed: false, ..all) = block(
  sticky: sticky, above: 1.2em, below: if sticky { 0.4em } else { 1.2em },
  ink(failed, stack(..all.pos().map(((margin, it)) => pad(left: margin * 0.5em, it)))),
)
let step(conclusion, rule: none, failed: false, cited: false, spans-all: false, ..rows) = (
  conclusion: conclusion, rule: rule, failed: failed, cited: cited, spans-all: spans-all,
  rows: rows.pos(),
)
// The size of a tree, the ends of its conclusion, and its parts from its lower left corner.
let arrange(node) = {
  let em = text.size
  let conclusion = ink(node.failed, align(center, node.conclusion))
  let own = measure(conclusion)
  let has-bar = node.rule != none or node.cited
  let rows = node.rows.map(row => row.map(arrange))
  let row-width(row) = row.map(it => it.width + 1.6 * em).sum() - 1.6 * em
  let wide = calc.max(0pt, ..rows.map(row-width))
  let (from, to) = if rows.len() != 1 or node.spans-all { (0pt, wide) } else {
    let (first, last) = (rows.first().first(), rows.first().last())
    (first.from, wide - last.width + last.to)
  }
  let span = calc.max(own.width, to - from)
  let overhang = (span - (to - from)) / 2
  let shift = calc.max(0pt, overhang - from)
  let start = shift + from - overhang
  let from = start + (span - own.width) / 2
  let parts = ((from, 0pt, box(width: own.width + 0.1pt, conclusion)),)
  let (width, height) = (calc.max(shift + wide, start + span), own.height)
  if has-bar {
    let stroke = if node.failed { 1pt + rgb("c01c28") } else {
      (thickness: 0.45pt, dash: if node.cited { "densely-dotted" })
    }
    parts.push((start, height + 0.1 * em, line(length: span, stroke: stroke)))
    if node.rule != none {
      let name = ink(node.failed, text(size: 0.8em, smallcaps(node.rule)))
      let size = measure(name)
      parts.push((start + span + 0.3 * em, height - 0.4 * em, box(width: size.width + 0.1pt, name)))
      width = calc.max(width, start + span + 0.3 * em + size.width)
    }
    height += 0.2 * em
  }
  for (n, row) in rows.rev().enumerate() {
    if n > 0 { height += 0.8 * em }
    let x = shift + (wide - row-width(row)) / 2
    for above in row {
      parts += above.parts.map(((dx, dy, it)) => (x + dx, height + dy, it))
      x += above.width + 1.6 * em
    }
    height += calc.max(..row.map(it => it.height))
  }
  (width: width, height: height, from: from, to: from + own.width, parts: parts)
}
// A tree, made smaller if the line or the page needs that.
let proof(root) = block(breakable: false, above: 0.4em, below: 1.2em, layout(room => {
  let tree = arrange(root)
  let height = tree.height + 0.4 * text.size
  let whole = box(width: tree.width, height: height, for (x, y, it) in tree.parts {
    place(bottom + left, dx: x, dy: -y, it)
  })
  let factor = calc.min(1, room.width / tree.width, 0.9 * room.height / height)
  box(width: factor * tree.width, height: factor * height,
    place(top + left, scale(factor * 100%, origin: top + left, whole)))
}))
