// What belongs to the page as a whole: the address bar, links, the theme, dialogs and the busy sign.
// The server says what it wants through the data attributes of the header's `.bar`.

(() => {
  const page = (window.ileos ??= {})
  const html = document.documentElement
  const systemDark = matchMedia("(prefers-color-scheme: dark)")
  const byId = (id) => document.getElementById(id)
  let header = null
  let visit = null
  let addressTimer = null
  const patience = setTimeout(() => (byId("lost").hidden = false), 20000)

  function setLook(theme, present) {
    const dark = theme === "dark" || (theme === "auto" && systemDark.matches)
    const changed = html.classList.contains("dark") !== dark || html.classList.contains("present") !== present
    html.classList.toggle("dark", dark)
    html.classList.toggle("present", present)
    if (changed) page.bokeh.repaintPlots()
    return dark
  }
  setLook(html.dataset.theme, html.classList.contains("present"))

  // Only some views need these scripts, so they wait until the first plots are drawn.
  let postponed = null
  page.loadPostponed = () => (postponed ??= Promise.all(
    [...document.querySelectorAll("script[type=postponed]")].map((old) => new Promise((done) => {
      old.replaceWith(Object.assign(document.createElement("script"), {src: old.src, async: false, onload: done, onerror: done}))
    })),
  ))

  let navigating = 0
  async function navigate(key, value) {
    navigating += 1
    await page.loadPostponed()
    navigating -= 1
    header.line.send(key, value)
    byId("main").scrollTop = 0
  }

  page.busy = () => {
    return !header || navigating > 0 || page.waiting.size > 0 || "working" in header.bar.dataset
  }
  // The sign waits a moment, so that quick updates neither flicker nor pay for its animation.
  let busyTimer = null
  page.showBusy = () => {
    const show = (busy) => {
      if (byId("busy").classList.contains("on") !== busy) byId("main").ariaBusy = byId("busy").classList.toggle("on", busy)
    }
    if (page.busy()) {
      busyTimer ??= setTimeout(show, 150, true)
    } else {
      clearTimeout(busyTimer)
      busyTimer = null
      show(false)
    }
  }

  function writeAddress({address, step}) {
    clearTimeout(addressTimer)
    const isNewStep = visit !== null && visit !== step && location.search !== address && !page.returning
    const write = () => {
      addressTimer = null
      history[isNewStep ? "pushState" : "replaceState"](null, "", address)
    }
    // Browsers limit how often the address may change, and a drag would pass that limit.
    if (visit !== step) write()
    else addressTimer = setTimeout(write, 120)
    if (visit !== step) page.returning = false
    visit = step
  }
  page.settled = () => !page.busy() && addressTimer === null && page.bokeh.isTidy()

  const revealTab = () => header.bar.querySelector("[aria-current]").scrollIntoView({block: "nearest", inline: "nearest"})

  function adopt(root, line, view) {
    // The tabs are first drawn before they have a width, and a phone may be turned.
    new ResizeObserver(revealTab).observe(root.querySelector("nav"))
    root.addEventListener("close", () => line.send("close", true), true)
    root.addEventListener("click", ({target}) => {
      if (target.nodeName === "DIALOG" || target.closest("[data-close]")) target.closest("dialog").close()
      const button = target.closest("[data-copy]")
      if (button) copy(root.querySelector(button.dataset.copy), button)
    })
    clearTimeout(patience)
    byId("lost").hidden = true
    page.bokeh.onConnectionLost(view, () => (byId("lost").hidden = false))
    page.bokeh.whenReady(view, () => setTimeout(page.loadPostponed, 300))
  }

  page.drawn = (root, line, view) => {
    const bar = root.querySelector(".bar[data-address]")
    if (!bar) return
    if (!header) adopt(root, line, view)
    header = {bar, line}
    const wanted = bar.dataset
    if (html.dataset.theme !== wanted.theme) html.dataset.theme = wanted.theme
    html.classList.toggle("bare", !("side" in wanted))
    const dark = setLook(wanted.theme, "present" in wanted)
    if (dark !== "dark" in wanted && !line.unanswered.size) line.send("dark", dark)
    if (document.title !== wanted.title) document.title = wanted.title
    if (wanted.step !== visit) revealTab()
    if (wanted.address !== location.search || wanted.step !== visit) writeAddress(wanted)
    else addressTimer = (clearTimeout(addressTimer), null)
    const dialog = root.querySelector("dialog")
    if (dialog && !dialog.open && !line.unanswered.has("close")) dialog.showModal()
    page.showBusy()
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
    page.returning = true
    navigate("open", location.search)
  })
  addEventListener("keydown", ({key}) => {
    const dialogOpen = header?.bar.getRootNode().querySelector("dialog")
    if (key === "Escape" && html.classList.contains("present") && !dialogOpen) header.line.send("present", true)
  })
  systemDark.addEventListener("change", () => header?.line.send("dark", setLook(html.dataset.theme, html.classList.contains("present"))))
  addEventListener("DOMContentLoaded", () => {
    page.showBusy()
    byId("sheet").onclick = () => (byId("sheet").ariaExpanded = html.classList.toggle("sheet-open"))
  })
})()
