// Patch markup in place: elements survive an update, so focus, a drag and a folded group do too.

const CONTROLS = ":is(input, select, textarea):not([data-own])"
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
      } else if (node.isEqualNode(fresh) && !node.querySelector("[data-own]")) {
        // Most of a form does not change. Its controls may still hold values that the server did not take.
        const controls = node.matches(CONTROLS) ? [node] : node.querySelectorAll(CONTROLS)
        if (!node.matches("[data-own]")) controls.forEach((control) => patchValue(control, unanswered))
      } else {
        patchAttributes(node, fresh)
        if (!node.matches("[data-slot], [data-own]")) patch(node, fresh, unanswered)
        if (node.matches(CONTROLS)) patchValue(node, unanswered)
      }
    }
    previous = node
  }
  spare.forEach((node) => node.remove())
}

ileos.patch = patch
