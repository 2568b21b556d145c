// What belongs to the page as a whole: the address bar, links, the theme, dialogs and the busy sign.
// The server says what it wants through the data attributes of the header's `.bar`.

const html = document.documentElement
const systemDark = matchMedia("(prefers-color-scheme: dark)")
const phone = matchMedia("(max-width: 760px)")
const byId = (id) => document.getElementById(id)
let header = null
let visit = null
let addressTimer = null

function setLook(theme, present) {
  const dark = theme === "dark" || (theme !== "light" && systemDark.matches)
  const changed = html.classList.contains("dark") !== dark || html.classList.contains("present") !== present
  html.classList.toggle("dark", dark)
  html.classList.toggle("present", present)
  if (changed) ileos.bokeh.repaintPlots()
  return dark
}
// The address is read here too, so that the page has its look before the server has answered.
const asked = new URLSearchParams(location.search)
html.dataset.theme = asked.get("theme") ?? "auto"
html.dataset.view = asked.get("view") ?? "solubility"
html.classList.toggle("bare", html.dataset.view === "learn")
setLook(html.dataset.theme, asked.get("present") === "1")

function navigate(key, value) {
  header.line.send(key, value)
  byId("main").scrollTop = 0
}

ileos.busy = () => {
  return !header || ileos.waiting.size > 0 || "working" in header.bar.dataset
}
// The sign waits a moment, so that quick updates neither flicker nor pay for its animation.
let busyTimer = null
ileos.showBusy = () => {
  const show = (busy) => {
    if (byId("busy").classList.contains("on") !== busy) byId("main").ariaBusy = byId("busy").classList.toggle("on", busy)
  }
  if (ileos.busy() && !ileos.isLost()) {
    busyTimer ??= setTimeout(show, 150, true)
  } else {
    clearTimeout(busyTimer)
    busyTimer = null
    show(false)
    if (header?.line.ready) requestAnimationFrame(ileos.returnToPlace)
  }
}

function writeAddress({address, step}) {
  clearTimeout(addressTimer)
  const isNewStep = visit !== null && visit !== step && location.search !== address && !ileos.returning
  const write = () => {
    addressTimer = null
    history[isNewStep ? "pushState" : "replaceState"](null, "", address)
  }
  // Browsers limit how often the address may change, and a drag would pass that limit.
  if (visit !== step) write()
  else addressTimer = setTimeout(write, 120)
  if (visit !== step) ileos.returning = false
  visit = step
}
ileos.settled = () => !ileos.isLost() && !ileos.busy() && addressTimer === null && ileos.bokeh.isTidy()

function adopt(root, line, view) {
  root.addEventListener("close", () => line.send("close", true), true)
  root.addEventListener("click", ({target}) => {
    if (target.nodeName === "DIALOG" || target.closest("[data-close]")) target.closest("dialog").close()
    const button = target.closest("[data-copy]")
    if (button) copy(root.querySelector(button.dataset.copy), button)
  })
  ileos.headerLine = line
  ileos.connected(view)
  const [kept, storage] = [ileos.storage.texts, ileos.storage.report()]
  // This precedes whatever the visitor does, because a line sends in order.
  if (Object.keys(kept).length || storage.fault) line.send("hello", {kept, storage})
}

ileos.drawn = (root, line, view) => {
  const bar = root.querySelector(".bar[data-address]")
  if (!bar) return
  const isFirst = !header
  header = {bar, line}
  if (isFirst) adopt(root, line, view)
  const wanted = bar.dataset
  if (html.dataset.theme !== wanted.theme) html.dataset.theme = wanted.theme
  if (html.dataset.view !== wanted.view) html.dataset.view = wanted.view
  html.classList.toggle("bare", !("side" in wanted))
  const dark = setLook(wanted.theme, "present" in wanted)
  for (const [key, value] of Object.entries({dark, narrow: phone.matches})) {
    if (value !== key in wanted && !line.unanswered.has(key) && !line.unanswered.has("theme")) line.send(key, value)
  }
  if (document.title !== wanted.title) document.title = wanted.title
  // Until the tab's work is back, the server's address and notice are those of a visitor who has none.
  const restoring = line.unanswered.has("hello")
  html.classList.toggle("starting", restoring)
  if (restoring) return
  if (wanted.address !== location.search || wanted.step !== visit) writeAddress(wanted)
  else addressTimer = (clearTimeout(addressTimer), null)
  const dialog = root.querySelector("dialog")
  if (dialog && !dialog.open && !line.unanswered.has("close")) dialog.showModal()
  ileos.showBusy()
}

const slotsIn = (node) =>
  [...(node.shadowRoot ?? node).children].flatMap((child) => (child.matches("[data-slot]") ? [child] : slotsIn(child)))

// The sheet covers the lower part of a phone, so the plot that was in sight moves up, to stay beside its controls.
function toggleSheet() {
  const {top, bottom} = byId("main").getBoundingClientRect()
  const inSight = slotsIn(byId("main")).find((slot) => {
    const box = slot.getBoundingClientRect()
    return box.top >= top && box.top + box.height / 2 < bottom
  })
  const opened = html.classList.toggle("sheet-open")
  byId("sheet").ariaExpanded = opened
  if (opened) inSight?.scrollIntoView({block: "nearest"})
}

async function copy(box, button) {
  box.select()
  // A classroom server is plain http, where browsers withhold the clipboard interface.
  await navigator.clipboard?.writeText(box.value).catch(() => document.execCommand("copy")) ?? document.execCommand("copy")
  button.dataset.flash = "Copied"
  setTimeout(() => delete button.dataset.flash, 1500)
}

addEventListener("click", (event) => {
  const link = event.composedPath().find((node) => node.nodeName?.toUpperCase() === "A")
  const target = link?.getAttribute("href") ?? ""
  if (!header || !target.startsWith("?") || event.ctrlKey || event.metaKey || event.shiftKey) return
  event.preventDefault()
  link.dataset.tab ? navigate("tab", link.dataset.tab) : navigate("open", target)
})
addEventListener("popstate", () => {
  if (!header || location.search === header.bar.dataset.address) return
  ileos.returning = true
  navigate("open", location.search)
})
addEventListener("keydown", ({key}) => {
  const dialogOpen = header?.bar.getRootNode().querySelector("dialog")
  if (key === "Escape" && html.classList.contains("present") && !dialogOpen) header.line.send("present", true)
})
systemDark.addEventListener("change", () => header?.line.send("dark", setLook(html.dataset.theme, html.classList.contains("present"))))
phone.addEventListener("change", () => header?.line.send("narrow", phone.matches))
addEventListener("DOMContentLoaded", () => {
  ileos.showBusy()
  byId("sheet").onclick = toggleSheet
})
