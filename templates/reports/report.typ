// The calculation report. Every text comes in as a JSON string and is printed, never evaluated.
#let data = json(bytes(sys.inputs.data))
#let snapshot = data.snapshot
#let (ink, muted, rule, tint) = (rgb("#1f2937"), rgb("#525c6b"), rgb("#c3cad4"), rgb("#f0f3f7"))
#let colours = (passes: rgb("#17663a"), fails: rgb("#a31f18"), unchecked: rgb("#7a4d00"))
#let status = colours.at(snapshot.verdict.status)
#let shortened(words, most) = {
  let letters = words.clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { words }
}

#set document(title: data.name, author: "Gearsite " + snapshot.software_version)
#set text(font: data.font, size: 10pt, fill: ink, ligatures: false, hyphenate: false)
#set par(leading: 0.5em, spacing: 0.8em)
#set list(spacing: 0.65em)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 22mm, bottom: 20mm),
  header: {
    set text(size: 9pt)
    grid(
      columns: (1fr, auto),
      column-gutter: 1em,
      context if here().page() > 1 { shortened(data.name, 50) } else [Gear drive calculation],
      text(fill: status, weight: "bold", data.standing),
    )
    v(-0.3em)
    line(length: 100%, stroke: 0.5pt + rule)
  },
  footer: context {
    set text(size: 8.5pt, fill: muted)
    [Gearsite #snapshot.software_version · #data.calculated · #data.reference]
    h(1fr)
    [Page #counter(page).display("1 of 1", both: true)]
  },
)
// A word too long for its line may break anywhere.
#show regex("\S{32,}"): word => word.text.clusters().map(box).join()

#set heading(numbering: "1.1")
#show heading: set block(above: 1.3em, below: 0.65em)
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 2): set text(size: 10.5pt)
#set table(stroke: (x, y) => (bottom: 0.4pt + rule), inset: (x: 4pt, y: 3.2pt))
#set table.cell(breakable: false)
#show table: set text(size: 9pt)

#let head(..titles) = table.header(..titles.pos().map(each => table.cell(fill: tint, strong(each))))
#let remark(words) = if words != "" { block(sticky: true, text(size: 9pt, fill: muted, words)) }
#let entry-cells(entries) = entries.map(each => (text(fill: muted, each.label), each.value)).flatten()
#let figures(of, columns: auto) = {
  let count = of.headings.len()
  remark(of.note)
  table(
    columns: if columns == auto { (1.3fr,) + (1fr,) * (count - 1) } else { columns },
    align: (x, y) => if x in of.numeric { right } else { left },
    head(..of.headings),
    ..of.rows.flatten(),
  )
}
#let side-by-side(..cells) = grid(columns: (1fr, 1fr), column-gutter: 7mm, row-gutter: 4mm, ..cells)
#let in-two-columns(entries) = side-by-side(..entries.chunks(calc.ceil(entries.len() / 2)).map(
  half => table(columns: (1fr, 1fr), ..entry-cells(half)),
))

#block(below: 0.9em, text(size: 19pt, weight: "bold", data.name))
#if data.name != snapshot.title { text(fill: muted, snapshot.title) }

#table(
  columns: (1fr, 1fr, 1fr),
  rows: 12mm,
  stroke: 0.5pt + rule,
  ..("Prepared by, and date", "Checked by, and date", "Job or drawing number").map(
    each => text(size: 8pt, fill: muted, each),
  ),
)

= Answer
#text(size: 12pt, weight: "bold", snapshot.answer)

#snapshot.about

#block(width: 100%, inset: 8pt, fill: status.lighten(93%), stroke: (left: 2.5pt + status), {
  text(fill: status, weight: "bold", data.standing + ". ")
  strong(snapshot.verdict.headline)
  set text(size: 9pt)
  list(..snapshot.verdict.findings)
  if snapshot.verdict.remedies.len() > 0 {
    block(sticky: true, strong[What would help])
    list(..snapshot.verdict.remedies)
  }
})

= Duty and inputs
#in-two-columns(snapshot.duty)

#if data.drawings.len() > 0 {
  [= Drawing]
  let drawn(each) = {
    let height = if data.drawings.len() == 1 { 78mm } else { 64mm }
    image(bytes(each.svg), format: "svg", width: 100%, height: height, fit: "contain", alt: each.caption)
  }
  block(breakable: false, grid(
    columns: (1.4fr, 1fr).slice(0, data.drawings.len()),
    column-gutter: 7mm,
    row-gutter: 2mm,
    align: center,
    ..data.drawings.map(drawn),
    ..data.drawings.map(each => text(size: 9pt, fill: muted, each.caption)),
  ))
}

= Each method's verdict
#let outcome(method) = if method.passes == true {
  text(fill: colours.passes, weight: "bold")[passes]
} else if method.passes == false {
  text(fill: colours.fails, weight: "bold")[FAILS]
} else if method.allows == "" [not rated] else [no duty]
#table(
  columns: (auto, auto, auto, auto, 1fr),
  align: (left, right, right, left, left),
  inset: (x: 5pt, y: 3.2pt),
  head[Method][Allows][Required][Verdict][Remark],
  ..snapshot.methods.map(each => (each.title, each.allows, each.required, outcome(each), each.note)).flatten(),
)

#if snapshot.warnings.len() > 0 [
  = Warnings and assumptions
  #enum(spacing: 0.65em, ..snapshot.warnings.map(each => each.message))
]

#if data.notes != "" [
  = Notes
  #data.notes
]

= #data.bill.title
#figures(data.bill, columns: (30mm, 1fr) + (auto,) * (data.bill.headings.len() - 2))

= Data for the shop
#for pair in snapshot.gears.chunks(2) {
  block(breakable: false, side-by-side(..pair.map(gear => table(
    columns: (1.15fr, 1fr),
    table.header(table.cell(colspan: 2, fill: tint, strong(gear.label))),
    ..entry-cells(gear.data),
  ))))
}
#list(..snapshot.advice)

#for each in snapshot.tables {
  block(breakable: false, above: 1.6em)[
    = #each.title
    #if each.headings.len() > 2 { figures(each) } else {
      remark(each.note)
      in-two-columns(each.rows.map(((label, value)) => (label: label, value: value)))
    }
  ]
}

= Working
#for each in snapshot.working [
  == #each.title
  #show table: set text(size: 8.5pt)
  #figures(each, columns: (1fr, 21mm, 1.05fr, 1.1fr))
]

#v(1em)
#text(size: 9pt, fill: muted)[
  Each figure follows the source named beside it. This sheet is a calculation, not an approval:
  have a competent person check the drive before it is built.
]
