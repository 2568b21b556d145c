// The browser's half of `components.Html`: draw its markup, and send what the visitor does.
//
// An element with `data-behaviour="name"` is handed once to `ileos.behaviours[name](element, {send, signal})`:
// `send(key, value)` reaches the form's handler for that key, and `signal` aborts when the element is gone.
// An update leaves alone the children and the value of an element with `data-own`.
// A text box with `data-live` also sends its text on every keystroke, under `KEY:typing`.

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

function valueOf(control, root) {
  if (control.type !== "checkbox") return control.value
  if (!control.name) return control.checked
  return [...root.querySelectorAll(`input[name="${CSS.escape(control.name)}"]:checked`)].map((box) => box.value)
}

function listen(root, line, view) {
  root.addEventListener("input", ({target}) => {
    if (target.type === "range" && target.dataset.key) line.send(target.dataset.key, target.value)
    else target.typing = target.matches("[type=text], textarea")
    if (target.hasAttribute("data-live")) line.send(`${target.dataset.key}:typing`, target.value)
  })
  root.addEventListener("focusout", ({target}) => (target.typing = false))
  root.addEventListener("change", ({target}) => {
    target.typing = false
    if (target.dataset.key && target.type !== "range") line.send(target.dataset.key, valueOf(target, root))
  })
  root.addEventListener("click", ({target}) => {
    const button = target.closest("button")
    if (button?.ariaDisabled === "true") return
    if (button?.dataset.key) line.send(button.dataset.key, button.hasAttribute("data-where") ? location.href : true)
    else if (button?.dataset.save) ileos.saveFigure(view, button)
  })
}

ileos.save = (name, blob) => {
  const link = Object.assign(document.createElement("a"), {download: name, href: URL.createObjectURL(blob)})
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60000)
}

function attachBehaviours(root, line, attached) {
  for (const [element, ending] of attached) {
    if (!root.contains(element)) ending.abort(), attached.delete(element)
  }
  for (const element of root.querySelectorAll("[data-behaviour]")) {
    if (attached.has(element)) continue
    attached.set(element, new AbortController())
    const send = (key, value) => line.send(key, value)
    ileos.behaviours[element.dataset.behaviour](element, {send, signal: attached.get(element).signal})
  }
}

// In a notebook there is no page of ours around the component to explain symbols and follow links.
function standAlone(root, view) {
  ileos.bokeh.outermost(view).dataset.lmSuppressShortcuts = "true" // or Jupyter takes typed digits for commands
  root.addEventListener("pointerover", ({target}) => {
    const source = target.closest("[data-help]")
    if (source) source.title = source.dataset.help
  })
  root.addEventListener("click", (event) => {
    const query = event.target.closest('a[href^="?"]')?.getAttribute("href")
    if (query) event.preventDefault(), ileos.bokeh.outermost(view).openLink?.(query)
  })
}

// Panel renders a component afresh when its plots change, and what is under way must outlast that.
const lasting = new WeakMap()

function connect(model, view) {
  const own = {attached: new Map()}
  own.line = new ileos.Line(model, () => own.draw())
  lasting.set(view, own)
  ileos.bokeh.whenReady(view, () => own.line.open())
  model.on("msg:custom", ({name, base64, keep}) => {
    if (keep) return ileos.storage.keep(keep) && own.line.send("storage", ileos.storage.report())
    ileos.save(name, new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]))
  })
  return own
}

ileos.render = ({model, view}) => {
  const root = document.createElement("div")
  const own = lasting.get(view) ?? connect(model, view)
  const {line, attached} = own
  own.draw = () => {
    line.advance()
    const fresh = document.createElement("template")
    fresh.innerHTML = model.content
    ileos.patch(root, fresh.content, line.unanswered)
    reveal(root)
    model.get_child("plots").forEach((plot, index) => {
      const slot = root.querySelector(`[data-slot="${index}"]`)
      if (plot && slot && plot.parentNode !== slot) slot.replaceChildren(plot)
    })
    attachBehaviours(root, line, attached)
    ileos.drawn?.(root, line, view)
    if (root.querySelector("[data-opens-links]")) ileos.bokeh.outermost(view).openLink = (query) => line.send("open", query)
  }
  // One message may change both properties; it is drawn once, after all of it has been applied.
  let due = false
  model.on(["content", "serial"], () => {
    if (!due) queueMicrotask(() => ((due = false), own.draw()))
    due = true
  })
  ileos.bokeh.forgetRemovedModels(view)
  model.on("after_render", () => requestAnimationFrame(() => reveal(root)))
  model.on("after_layout", () => matchMedia("(pointer: coarse)").matches && ileos.bokeh.releaseDrags(view))
  model.on("remove", () => {
    line.close()
    for (const ending of attached.values()) ending.abort()
  })
  listen(root, line, view)
  ileos.drawn ? ileos.explain(root) : standAlone(root, view)
  own.draw()
  return root
}
