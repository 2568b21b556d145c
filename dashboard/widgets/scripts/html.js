// The browser's half of `components.Html`: patch markup in place, send what the visitor does, and save plots.

const page = (window.ileos ??= {})
page.waiting ??= new Set()

// ---- Patching: elements survive an update, so focus, a drag and a folded group do too.

const identity = (node) => `${node.nodeName}:${node.dataset?.id ?? ""}`

function patchAttributes(old, fresh) {
  const visitorOwns = (name) => name === "open" || name === "data-flash"
  for (const {name} of [...old.attributes]) {
    if (!fresh.hasAttribute(name) && !visitorOwns(name)) old.removeAttribute(name)
  }
  for (const {name, value} of fresh.attributes) {
    if (old.getAttribute(name) !== value && !visitorOwns(name)) old.setAttribute(name, value)
  }
}

function patchValue(control, unanswered) {
  if (unanswered.has(control.dataset.key) || control.typing) return
  if (control.type === "checkbox" || control.type === "radio") control.checked = control.defaultChecked
  else if (control.nodeName === "SELECT") control.value = control.querySelector("[selected]")?.value ?? ""
  else if (control.value !== control.defaultValue) control.value = control.defaultValue
}

function patch(parent, freshParent, unanswered) {
  const spare = [...parent.childNodes]
  let previous = null
  for (const fresh of [...freshParent.childNodes]) {
    const index = spare.findIndex((node) => identity(node) === identity(fresh))
    let node = fresh
    if (index < 0) {
      previous ? previous.after(node) : parent.prepend(node)
    } else {
      node = spare[index]
      // What was skipped is removed, because moving an element would take the focus from it.
      spare.splice(0, index + 1).slice(0, -1).forEach((skipped) => skipped.remove())
      if (node.nodeType !== Node.ELEMENT_NODE) {
        if (node.nodeValue !== fresh.nodeValue) node.nodeValue = fresh.nodeValue
      } else {
        patchAttributes(node, fresh)
        if (!node.hasAttribute("data-slot")) patch(node, fresh, unanswered)
        if (node.matches("input, select, textarea")) patchValue(node, unanswered)
      }
    }
    previous = node
  }
  spare.forEach((node) => node.remove())
}

function typeset(markup) {
  for (const element of window.katex ? markup.querySelectorAll("[data-tex]") : []) {
    const options = {displayMode: "display" in element.dataset, throwOnError: false}
    element.innerHTML = katex.renderToString(element.dataset.tex, options)
  }
}

// Bring a newly marked row into sight within its own table, and leave the page where it is.
function reveal(root) {
  const row = root.querySelector(".scroll [data-reveal]")
  if (!root.isConnected) return
  if (row && row.dataset.reveal !== root.revealed) {
    const frame = row.closest(".scroll")
    const [inner, outer] = [row.getBoundingClientRect(), frame.getBoundingClientRect()]
    const top = outer.top + (frame.querySelector("thead")?.offsetHeight ?? 0)
    if (inner.top < top || inner.bottom > outer.bottom) frame.scrollTop += inner.top - (top + outer.bottom - inner.height) / 2
  }
  root.revealed = row?.dataset.reveal
}

// ---- Sending: one message at a time, and meanwhile only the latest value of each control is kept.

class Line {
  constructor(model, view) {
    Object.assign(this, {model, view, queued: new Map(), sent: new Map(), serial: model.serial})
  }

  get unanswered() {
    return new Set([...this.queued.keys(), ...this.sent.keys()])
  }

  send(key, value) {
    this.queued.delete(key)
    this.queued.set(key, value)
    this.advance()
  }

  advance() {
    if (this.model.serial >= this.serial) {
      this.sent = this.queued
      this.queued = new Map()
      if (this.sent.size) {
        this.serial = this.model.serial + 1
        this.model.send_msg({serial: this.serial, changes: [...this.sent]})
      }
    }
    this.sent.size ? page.waiting.add(this.view) : page.waiting.delete(this.view)
    page.showBusy?.()
  }
}

function valueOf(control, root) {
  if (control.type !== "checkbox") return control.value
  if (!control.name) return control.checked
  return [...root.querySelectorAll(`input[name="${CSS.escape(control.name)}"]:checked`)].map((box) => box.value)
}

function listen(root, line, view) {
  root.addEventListener("input", ({target}) => {
    if (target.type === "range") line.send(target.dataset.key, target.value)
    else target.typing = target.matches("[type=text], textarea")
  })
  root.addEventListener("focusout", ({target}) => (target.typing = false))
  root.addEventListener("change", ({target}) => {
    target.typing = false
    if (target.dataset.key && target.type !== "range") line.send(target.dataset.key, valueOf(target, root))
  })
  root.addEventListener("click", ({target}) => {
    const button = target.closest("button")
    if (button?.dataset.key) line.send(button.dataset.key, button.hasAttribute("data-where") ? location.href : true)
    else if (button?.dataset.save) savePlot(view, button.closest(".figure"), button.dataset.save)
  })
}

// ---- Saving

function save(name, blob) {
  const link = Object.assign(document.createElement("a"), {download: name, href: URL.createObjectURL(blob)})
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60000)
}

function findPlot(view) {
  if (view.canvas_view) return view
  return (view.child_views ?? []).map(findPlot).find(Boolean)
}

// A canvas holds only pixels, so the plot is drawn once more, out of sight and as vectors.
async function drawAsVectors(shown, width, height) {
  const stage = document.createElement("div")
  stage.style.cssText = `position:fixed;left:-9999px;display:grid;width:${width}px;height:${height}px`
  stage.className = "picture"
  document.body.append(stage)
  const {model} = shown
  const backend = model.output_backend
  model.setv({output_backend: "svg"}, {silent: true, sync: false})
  try {
    const twin = await Bokeh.require("core/build_views").build_view(model, {parent: null})
    twin.build(stage)
    await twin.ready
    await new Promise(requestAnimationFrame)
    const drawing = twin.export("svg", false).ctx.get_serialized_svg(true)
    twin.remove()
    return drawing
  } finally {
    model.setv({output_backend: backend}, {silent: true, sync: false})
    stage.remove()
  }
}

function escapeXml(text) {
  return text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`)
}

async function savePlot(view, card, format) {
  const slot = card.querySelector("[data-slot]")
  const shown = findPlot(view.child_views[Number(slot.dataset.slot)])
  const [width, height] = [Math.max(slot.clientWidth, 640), Math.max(slot.clientHeight, 440)]
  const drawing = await drawAsVectors(shown, width, height)
  const text = (words, x, y, style = "") => `<text x="${x}" y="${y}" ${style}>${escapeXml(words)}</text>`
  const words = (selector) => card.querySelector(selector).innerText.replace(/\s+/g, " ").trim()
  const title = [words("h2"), card.dataset.caption].filter(Boolean).join(": ")
  const shared = page.legend?.isConnected ? page.legend.querySelectorAll(".key") : []
  const keys = [...card.querySelectorAll(".key"), ...shared].map((key, row) => {
    const y = height + 62 + 20 * row
    return `<g transform="translate(16 ${y})">${key.firstChild.innerHTML}</g>${text(key.textContent, 50, y + 11)}`
  })
  const total = height + 68 + 20 * keys.length
  const svg = new Blob([
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${total}" viewBox="0 0 ${width} ${total}"`,
    ` font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#1b232c">`,
    `<rect width="100%" height="100%" fill="white"/>`,
    text(title, 16, 24, 'font-size="15" font-weight="bold"'), text(words(".summary"), 16, 44),
    `<g transform="translate(0 52)">${drawing}</g>${keys.join("")}</svg>`,
  ], {type: "image/svg+xml"})
  const name = `ileos-${title.normalize("NFKC").replace(/[^\p{L}\p{N}.]+/gu, "-").replace(/-$/, "")}.${format}`
  if (format === "svg") return save(name, svg)
  const image = Object.assign(new Image(), {src: URL.createObjectURL(svg)})
  await image.decode()
  const canvas = Object.assign(document.createElement("canvas"), {width: 2 * width, height: 2 * total})
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height)
  URL.revokeObjectURL(image.src)
  canvas.toBlob((blob) => save(name, blob))
}

// ---- Explanations on hover and focus

function explainOnDemand() {
  const tip = Object.assign(document.createElement("div"), {id: "ileos-tip", role: "tooltip", hidden: true})
  document.body.append(tip)
  let timer
  const hide = () => {
    clearTimeout(timer)
    tip.hidden = true
  }
  const show = (source) => {
    if (!source.isConnected) return
    Object.assign(tip, {hidden: false, textContent: source.dataset.help})
    const box = source.getBoundingClientRect()
    const below = box.bottom + tip.offsetHeight + 12 < innerHeight
    tip.style.left = `${Math.max(8, Math.min(box.left, innerWidth - tip.offsetWidth - 8))}px`
    tip.style.top = `${below ? box.bottom + 6 : box.top - tip.offsetHeight - 6}px`
  }
  for (const type of ["pointerdown", "keydown", "scroll"]) addEventListener(type, hide, true)
  return (root) => {
    const offer = ({target}, delay) => {
      hide()
      const source = target.closest("[data-help]")
      if (source) timer = setTimeout(show, delay, source)
    }
    root.addEventListener("pointerover", (event) => event.buttons || offer(event, 450))
    root.addEventListener("focusin", (event) => event.target.matches(":focus-visible, span") && offer(event, 150))
    for (const type of ["pointerleave", "focusout"]) root.addEventListener(type, hide)
  }
}

// In a notebook there is no page of ours around the component to explain symbols and follow links.
function standAlone(root, view) {
  view.root.el.dataset.lmSuppressShortcuts = "true" // or Jupyter takes typed digits for commands
  root.addEventListener("pointerover", ({target}) => {
    const source = target.closest("[data-help]")
    if (source) source.title = source.dataset.help
  })
  root.addEventListener("click", (event) => {
    const query = event.target.closest('a[href^="?"]')?.getAttribute("href")
    if (query) event.preventDefault(), view.root.openLink?.(query)
  })
}

// ---- The component

export function render({model, view}) {
  const root = document.createElement("div")
  const firstTime = !view.line
  const line = (view.line ??= new Line(model, view))
  const draw = () => {
    line.advance()
    const fresh = document.createElement("template")
    fresh.innerHTML = model.content
    typeset(fresh.content)
    patch(root, fresh.content, line.unanswered)
    reveal(root)
    model.get_child("plots").forEach((plot, index) => {
      const slot = root.querySelector(`[data-slot="${index}"]`)
      if (plot && slot && plot.parentNode !== slot) slot.replaceChildren(plot)
    })
    page.legend = root.querySelector(".shared.keys") ?? page.legend
    page.drawn?.(root, line, view)
    if (root.querySelector("[data-opens-links]")) view.root.openLink = (query) => line.send("open", query)
  }
  // One message may change both properties; it is drawn once, after all of it has been applied.
  let due = false
  model.on(["content", "serial"], () => {
    if (!due) queueMicrotask(() => ((due = false), draw()))
    due = true
  })
  if (firstTime) {
    model.on("msg:custom", ({name, base64}) => {
      save(name, new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]))
    })
  }
  // BokehJS keeps replaced plots for half a minute, during which their sources' names would be ambiguous.
  if (view.model.document?.is_idle) {
    clearTimeout(page.tidying)
    page.tidying = setTimeout(() => ((page.tidying = null), view.model.document?._recompute_all_models?.()))
  }
  model.on("after_render", () => requestAnimationFrame(() => reveal(root)))
  // A tool that claims every drag would leave a finger nowhere to scroll a column of plots by.
  model.on("after_layout", () => {
    if (!matchMedia("(pointer: coarse)").matches) return
    for (const plot of view.child_views.map(findPlot)) {
      for (const tool of plot?.model.toolbar.gestures.pan.tools ?? []) tool.active = false
    }
  })
  listen(root, line, view)
  page.drawn ? (page.explain ??= explainOnDemand())(root) : standAlone(root, view)
  draw()
  return root
}
