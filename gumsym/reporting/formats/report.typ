// The pages of a report. Its content comes as JSON from pdf.py, and strings are only ever shown, never evaluated.
#let report = json(bytes(sys.inputs.report))

#let ink = rgb("#1b2430")
#let blue = rgb("#1f4e79")
#let grey = rgb("#556070")
#let rust = rgb("#a33c00")
#let hairline = 0.4pt + rgb("#d5dce4")
#let short-table = 16 // rows that are kept on one page
#let wide-table = 7 // columns from which a table spans the page

#set document(title: report.title, date: none)
#set text(font: report.font, size: 10pt, fill: ink, lang: report.language, number-width: "tabular", overhang: false)
#set par(spacing: 0.9em, leading: 0.55em)
// Each page names its report and says how many pages there are (ISO/IEC 17025 7.8.2.1 d).
#set page(
  paper: "a4",
  margin: (x: 17mm, top: 15mm, bottom: 19mm),
  footer: context {
    set text(size: 8pt, fill: grey)
    grid(columns: (1fr, auto), column-gutter: 2em, report.title, counter(page).display("1 / 1", both: true))
  },
)
#show heading.where(level: 1): it => block(
  width: 100%, above: 1.15em, below: 0.6em, inset: (bottom: 3pt), stroke: (bottom: hairline), sticky: true,
  text(size: 11.5pt, fill: blue, it.body),
)
#show heading.where(level: 2): it => block(above: 1.3em, below: 0.6em, sticky: true, text(size: 10pt, it.body))
// An address or a checksum may be broken, where it would run off the page.
#show regex("\\S{40}"): it => it + sym.zws

#let banded(body, bar, fill) = block(width: 100%, inset: (x: 8pt, y: 6pt), stroke: (left: 2pt + bar), fill: fill, body)
#let statement(words) = banded(strong(words), blue, rgb("#eef3f8"))
#let small-print(words) = par(text(size: 8.5pt, fill: grey, words))

#let notice(node) = {
  set text(size: 9pt)
  let colours = if node.remark { (rgb("#c5d0dc"), rgb("#f5f7f9")) } else { (rgb("#b45f06"), rgb("#fdf4e7")) }
  banded(strong(node.lead) + " " + node.text, ..colours)
}

#let data-table(node) = {
  set text(size: node.size * 1pt)
  let has-header = node.headers.any(header => header != "")
  let cells = ()
  if has-header {
    let heads = node.headers.map(header => table.cell(align: bottom, strong(header)))
    cells.push(table.header(..heads, table.hline(stroke: 0.6pt + ink)))
  }
  for (place, row) in node.rows.enumerate() {
    if node.total and place == node.rows.len() - 1 {
      cells.push(table.hline(stroke: 0.6pt + ink))
      row = row.map(strong)
    }
    if place in node.flagged { row.last() = text(fill: rust, strong(row.last())) }
    cells += row
    cells.push(table.hline(stroke: hairline))
  }
  let is-wide = has-header and node.headers.len() >= wide-table
  // A budget stays with the statement that follows its total.
  let is-short = node.rows.len() <= short-table
  block(breakable: not is-short, sticky: is-short and node.total, table(
    columns: node.headers.len(),
    column-gutter: if is-wide { 1fr } else { 0.8em },
    align: node.numeric.map(numeric => if numeric { right } else { left }),
    inset: (x: 0.35em, y: 0.36em),
    stroke: none,
    ..cells,
  ))
}

#let form(node) = {
  set text(size: 9pt)
  let half(rows) = grid(
    columns: (34%, 1fr), column-gutter: 0.6em, row-gutter: 0.65em,
    ..rows.map(((caption, entry)) => (text(fill: grey, caption), entry)).flatten(),
  )
  // The halves part where their heights are most alike.
  block(layout(space => {
    let height(rows) = measure(half(rows), width: (space.width - 1.5em.to-absolute()) / 2).height
    let taller(cut) = calc.max(height(node.rows.slice(0, cut)), height(node.rows.slice(cut)))
    let cut = range(node.rows.len(), 0, step: -1).sorted(key: taller).first()
    grid(columns: (1fr, 1fr), column-gutter: 1.5em, half(node.rows.slice(0, cut)), half(node.rows.slice(cut)))
  }))
}

#let signature(node) = for row in node.rows {
  block(breakable: false, grid(
    columns: row.map(_ => 1fr), column-gutter: 1.5em, row-gutter: 3pt,
    ..row.map(entry => grid.cell(align: bottom, stroke: (bottom: 0.5pt + ink), inset: (top: 9pt, bottom: 3pt), entry + " ")),
    ..node.headers.map(caption => text(size: 8pt, fill: grey, caption)),
  ))
}

// From the elements of MathML.
#let mathematics(node) = {
  let parts = node.children.map(mathematics)
  let (tag, sign) = (node.tag, node.text)
  if tag == "mi" and sign.clusters().len() == 1 { math.italic(symbol(sign)) }
  else if tag == "mo" and sign in ("\u{2061}", "\u{2062}") { [] } // the unseen signs of application and product
  else if tag == "mo" and sign.clusters().len() == 1 { [#symbol(sign)] }
  else if tag in ("mi", "mo", "mn", "mtext") { math.class("normal", math.upright(sign)) }
  else if tag == "mfrac" { math.frac(..parts) }
  else if tag == "msub" { math.attach(parts.at(0), b: parts.at(1)) }
  else if tag == "msup" { math.attach(parts.at(0), t: parts.at(1)) }
  else if tag == "msubsup" { math.attach(parts.at(0), b: parts.at(1), t: parts.at(2)) }
  else if tag == "msqrt" { math.sqrt(parts.join()) }
  else if tag == "mroot" { math.root(parts.at(1), parts.at(0)) }
  else if tag == "mtr" { parts }
  else if tag == "mtable" { math.mat(delim: none, align: left, ..parts) }
  else if parts.len() > 1 and node.children.first().text in ("(", "|", "{", "⌊", "⌈") { math.lr(parts.join()) }
  else { parts.join(default: []) }
}

#let formula(node) = {
  let set-out = math.equation(math.display(mathematics(node.tree)))
  // A formula wider than the page is made smaller, since it cannot be broken.
  box(inset: (left: 1.5em, right: 1em, y: 0.45em), layout(space => {
    let natural = measure(set-out).width
    if natural > space.width { scale(space.width / natural * 100%, reflow: true, box(width: natural, set-out)) } else { set-out }
  }))
}

#let picture(node) = block(breakable: false, {
  image(bytes(node.svg), format: "svg", width: 96%)
  if node.text != "" { block(above: 0.4em, small-print(node.text)) }
})

#let setters = (
  Subheading: node => heading(level: 2, node.text),
  Statement: node => statement(node.text),
  SmallPrint: node => small-print(node.text),
  Notice: notice,
  Table: data-table,
  Form: form,
  Signature: signature,
  Formula: formula,
  Picture: picture,
  text: node => par(node.text),
)

#if report.letterhead.len() > 0 {
  block(width: 100%, inset: (bottom: 6pt), below: 1.3em, stroke: (bottom: 1.2pt + blue), {
    text(size: 13pt, fill: blue, strong(report.letterhead.first()))
    if report.letterhead.len() > 1 { block(above: 0.6em, small-print(report.letterhead.slice(1).join(" · "))) }
  })
}
#block(below: 0.9em, text(size: 19pt, strong(report.title)))
#if report.subtitle != "" { block(below: 1.1em, text(size: 12.5pt, report.subtitle)) }
#if report.summary != "" { statement(report.summary) }
#for section in report.sections {
  if section.new-page { pagebreak(weak: true) }
  if section.title != "" { heading(section.title) }
  for node in section.blocks { setters.at(node.kind)(node) }
}
