// Explanations on hover and focus.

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

ileos.explain = (root) => (ileos.explain = explainOnDemand())(root)
