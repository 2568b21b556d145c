// Connect to the server, notice when the connection is gone, and get it back.
//
// The address holds the view and the tab holds the work, so any worker can build the page again, after a restart too.
// The page therefore waits until the server would serve it, and then loads itself afresh.

const FIRST_PAUSE_MS = 500
const LONGEST_PAUSE_MS = 8000
const LONGEST_PAUSE_AFTER_FAILED_STARTS_MS = 60_000
const PROBE_PATIENCE_MS = 10_000
const START_PATIENCE_MS = 60_000
const WAKING_PATIENCE_MS = 10_000

const byId = (id) => document.getElementById(id)
const handed = history.state ?? {}
// A server that serves the page but refuses its websocket must not be asked again and again at once.
let failedStarts = handed.failedStarts ?? 0
let [lost, probing, pauses, timer] = [false, false, 0, null]

function reload() {
  const place = {scroll: byId("main").scrollTop, sheetOpen: document.documentElement.classList.contains("sheet-open")}
  try {
    // This entry of the history outlasts a reload, and so carries what found no room in the storage.
    history.replaceState({...place, failedStarts, unsaved: ileos.storage.unsavedTexts()}, "")
    ileos.handedOver = true
  } catch {} // the browser then asks before it leaves unsaved work
  location.reload()
}

async function probe() {
  if (probing) return
  clearTimeout(timer)
  probing = true
  const options = {method: "HEAD", cache: "no-store", signal: AbortSignal.timeout(PROBE_PATIENCE_MS)}
  const answer = await fetch(location.pathname, options).catch(() => null)
  probing = false
  answer?.ok ? reload() : pause()
}

function pause() {
  const forStarts = failedStarts > 1 ? Math.min(1000 * 2 ** failedStarts, LONGEST_PAUSE_AFTER_FAILED_STARTS_MS) : 0
  const wait = Math.max(Math.min(FIRST_PAUSE_MS * 2 ** pauses++, LONGEST_PAUSE_MS), forStarts)
  byId("advice").hidden = failedStarts < 2 && pauses < 5
  // A whole class loses a server at once, and should not come back at once. A hidden tab waits until it is shown.
  timer = setTimeout(() => document.hidden || probe(), wait * (0.5 + Math.random() / 2))
}

function reconnect() {
  if (lost) return
  lost = true
  byId("lost").hidden = false
  for (const id of ["top", "side"]) byId(id).inert = true
  for (const line of [...ileos.waiting]) line.close()
  pause()
}
ileos.unanswered = reconnect
ileos.isLost = () => lost

// After a sleep or a change of network, a socket may look open and lead nowhere.
function checkOnWaking() {
  if (document.hidden) return
  if (lost) return probe()
  const line = ileos.headerLine
  if (!line?.ready || ileos.waiting.size) return
  line.send("ping", true)
  const {first} = line
  setTimeout(() => line.model.serial < first && reconnect(), WAKING_PATIENCE_MS)
}
document.addEventListener("visibilitychange", checkOnWaking)
addEventListener("online", checkOnWaking)
addEventListener("pageshow", ({persisted}) => persisted && reconnect())

ileos.connected = (view) => {
  ileos.bokeh.onConnectionLost(view, reconnect)
  ileos.bokeh.whenReady(view, () => (failedStarts = 0))
}

// The place on the page comes back once the page is long enough to have it.
ileos.returnToPlace = () => {
  if (handed.scroll) byId("main").scrollTop = handed.scroll
  handed.scroll = 0
}

addEventListener("DOMContentLoaded", async () => {
  if (history.state) history.replaceState(null, "")
  if (handed.sheetOpen) byId("sheet").ariaExpanded = document.documentElement.classList.toggle("sheet-open", true)
  byId("lost").querySelector("button").onclick = probe
  failedStarts += 1
  const giveUpUnlessStarted = () => ileos.headerLine || reconnect()
  setTimeout(giveUpUnlessStarted, START_PATIENCE_MS)
  const roots = ["header-root", "controls-root", "main-root"].map(byId)
  if (!(await ileos.bokeh.embed(document.body.dataset.token, roots).catch(() => false))) reconnect()
})
