// Download one card, or all cards of a grid, as a figure: a title, the panels, a legend and the data's sources.
// Every word and key comes from the cards that are saved, so the legend holds nothing from elsewhere on the page.

const FIGURE = {font: "Helvetica, Arial, sans-serif", margin: 16, swatch: 32, gap: 18, ink: "#1b232c", muted: "#56626f"}

const escapeXml = (text) => text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`)
const wordsOf = (element) => element.innerText.replace(/\s+/g, " ").trim()

// On the page, gaps and badges part the items of a summary.
function summaryOf(element) {
  const items = [...element.childNodes]
  if (items.some((item) => item.matches?.(".entry"))) return items.map(summaryOf).join("; ")
  const loose = items.some((item) => item.nodeType === Node.TEXT_NODE) && !element.matches(".entry")
  return loose ? wordsOf(element) : items.map((item) => item.textContent.trim()).filter(Boolean).join(", ")
}

// Pieces of SVG, stacked from the top down.
class Paper {
  constructor(width) {
    Object.assign(this, {width, y: FIGURE.margin / 2, parts: [], ruler: new OffscreenCanvas(1, 1).getContext("2d")})
  }

  measure(words, {size = 13, bold = false} = {}) {
    this.ruler.font = `${bold ? "bold " : ""}${size}px ${FIGURE.font}`
    return this.ruler.measureText(words).width
  }

  text(words, x, y, {size = 13, bold = false, color = FIGURE.ink, role = ""} = {}) {
    const style = `font-size="${size}" fill="${color}"${bold ? ' font-weight="bold"' : ""}${role && ` class="${role}"`}`
    this.parts.push(`<text x="${x}" y="${y}" ${style}>${escapeXml(words)}</text>`)
  }

  // Write wrapped text from `top`, and return where it ends.
  paragraph(words, style, x = FIGURE.margin, top = this.y, room = this.width - 2 * FIGURE.margin) {
    const lines = []
    for (const word of words.split(" ").filter(Boolean)) {
      const longer = `${lines.at(-1)} ${word}`
      if (lines.length && this.measure(longer, style) <= room) lines[lines.length - 1] = longer
      else lines.push(word)
    }
    const step = Math.round(1.4 * (style.size ?? 13))
    lines.forEach((line, row) => this.text(line, x, top + step * (row + 1), style))
    return top + step * lines.length
  }

  panels(row, {width, height}) {
    const top = this.y
    const ends = row.map(({title, summary}, column) => {
      const [x, room] = [FIGURE.margin + column * width, width - 2 * FIGURE.margin]
      return this.paragraph(summary, {size: 12}, x, this.paragraph(title, {bold: true}, x, top, room), room)
    })
    this.y = Math.max(...ends) + 8
    row.forEach(({drawing}, column) => {
      this.parts.push(`<g class="panel" transform="translate(${column * width} ${this.y})">${drawing}</g>`)
    })
    this.y += height
  }

  legend(keys) {
    let x = Infinity
    for (const {swatch, label} of keys) {
      const length = FIGURE.swatch + this.measure(label)
      if (x + length > this.width - FIGURE.margin) [x, this.y] = [FIGURE.margin, this.y + 20]
      this.parts.push(`<g transform="translate(${x} ${this.y - 11})">${swatch}</g>`)
      this.text(label, x + FIGURE.swatch, this.y, {role: "key"})
      x += length + FIGURE.gap
    }
    this.y += 8
  }

  finish() {
    const [width, height] = [this.width, this.y + FIGURE.margin]
    const head = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`
    const parts = [head, ` font-family="${FIGURE.font}"><rect width="100%" height="100%" fill="white"/>`, ...this.parts, "</svg>"]
    return {width, height, svg: new Blob(parts, {type: "image/svg+xml"})}
  }
}

function unseenOf(card, kind) {
  const unseen = card.getRootNode().querySelector('[data-id="unseen"]')?.children
  return (card.dataset.unseen?.split(" ") ?? []).map((index) => unseen[index]).filter((each) => each.matches(kind))
}

// A key that several panels share is listed once, with each panel's count where those differ.
function keysOf(cards) {
  const found = new Map()
  const rank = ({swatch, counts}) => (counts.size ? 2 : swatch.includes("opacity") ? 1 : 0)
  for (const key of cards.flatMap((card) => [...card.querySelectorAll(":scope > footer > .keys > .key"), ...unseenOf(card, "span")])) {
    const [, name, count] = key.textContent.match(/^(.*?)(?: \((\d+)\))?$/s)
    const swatch = key.firstChild.innerHTML
    if (!found.has(swatch + name)) found.set(swatch + name, {swatch, name, counts: new Set()})
    if (count) found.get(swatch + name).counts.add(count)
  }
  // Curves come before points.
  return [...found.values()].sort((a, b) => rank(a) - rank(b)).map(({swatch, name, counts}) => {
    return {swatch, label: counts.size ? `${name} (${[...counts].join(" and ")})` : name}
  })
}

function isZoomed({x_range, y_range}) {
  return [x_range, y_range].some(({start, end, reset_start, reset_end}) => {
    return reset_start != null && (start !== reset_start || end !== reset_end)
  })
}

async function asPng({width, height, svg}) {
  const image = Object.assign(new Image(), {src: URL.createObjectURL(svg)})
  await image.decode()
  const canvas = Object.assign(document.createElement("canvas"), {width: 3 * width, height: 3 * height})
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height)
  URL.revokeObjectURL(image.src)
  return new Promise((done) => canvas.toBlob(done))
}

async function saveFigure(view, button) {
  const all = "all" in button.dataset
  const cards = all ? [...button.getRootNode().querySelectorAll(".figure:not(:has(.message))")] : [button.closest(".figure")]
  const slots = cards.map((card) => card.querySelector("[data-slot]"))
  const perRow = all && Number(cards[0].parentNode.dataset.perRow)
  const columns = perRow || (cards.length <= 3 ? cards.length : Math.ceil(cards.length / 2))
  const size = all
    ? {width: columns > 2 ? 360 : 460, height: Math.max(340, parseFloat(getComputedStyle(slots[0].parentNode).minHeight) || 0)}
    : {width: Math.max(slots[0].clientWidth, 640), height: Math.max(slots[0].clientHeight, 440)}

  // The words are read before anything is awaited, since the page may move on meanwhile.
  const headings = cards.map((card) => wordsOf(card.querySelector("h2")))
  const title = all
    ? button.closest("[data-title]").dataset.title
    : [...new Set([headings[0], cards[0].dataset.caption])].filter(Boolean).join(": ")
  const panels = cards.map((card, index) => ({
    title: all ? `(${String.fromCharCode(97 + index)}) ${headings[index]}` : "",
    summary: summaryOf(card.querySelector(".summary")),
    plot: ileos.bokeh.plots(view)[Number(slots[index].dataset.slot)],
  }))
  const keys = keysOf(cards)
  const credits = new Set(cards.flatMap((card) => unseenOf(card, "p").map((line) => line.textContent)))
  if (panels.some(({plot}) => isZoomed(plot.model))) credits.add("Zoomed: counts and deviations include what lies outside the frame.")
  for (const panel of panels) panel.drawing = await ileos.bokeh.drawAsVectors(panel.plot, size.width, size.height)

  const paper = new Paper(columns * size.width)
  paper.y = paper.paragraph(title, {size: 15, bold: true}) + (all ? 8 : 0)
  for (let first = 0; first < panels.length; first += columns) paper.panels(panels.slice(first, first + columns), size)
  paper.legend(keys)
  for (const credit of credits) paper.y = paper.paragraph(credit, {size: 11, color: FIGURE.muted, role: "sources"})

  const figure = paper.finish()
  const format = button.dataset.save
  const name = `ileos-${title.normalize("NFKC").replace(/[^\p{L}\p{N}.]+/gu, "-").slice(0, 120).replace(/-$/, "")}.${format}`
  ileos.save(name, format === "svg" ? figure.svg : await asPng(figure))
}

ileos.saveFigure = saveFigure
