// The visitor's work, kept in this tab's session storage. The server writes each part as one text (see `kept.py`).

const PARTS = ["user_parameters", "own_liquids", "uploads", "upload_files"] // the hardest to replace first
const ROOM_FOR_A_START = 100_000 // characters
const keyOf = (part) => `ileos:${location.pathname}:${part}`

// What the page holds, whether or not the storage has taken it.
const texts = {}
let report = {fault: "", unsaved: []}

const faultOf = (error) => (error.name === "QuotaExceededError" ? "full" : "off")

function write() {
  report = {fault: "", unsaved: []}
  const attempt = (action, part) => {
    try {
      action()
    } catch (error) {
      report.fault = faultOf(error)
      if (part) report.unsaved.push(part)
    }
  }
  // An older text that stayed behind would come back in place of the newer one that found no room.
  attempt(() => PARTS.forEach((part) => sessionStorage.removeItem(keyOf(part))))
  for (const part of PARTS) if (texts[part]) attempt(() => sessionStorage.setItem(keyOf(part), texts[part]), part)
  if (!Object.keys(texts).length) {
    attempt(() => {
      sessionStorage.setItem(keyOf("probe"), "0".repeat(ROOM_FOR_A_START))
      sessionStorage.removeItem(keyOf("probe"))
    })
  }
}

function take(changes) {
  for (const part of PARTS.filter((part) => part in changes)) {
    if (typeof changes[part] === "string") texts[part] = changes[part]
    else delete texts[part]
  }
}

try {
  take(Object.fromEntries(PARTS.map((part) => [part, sessionStorage.getItem(keyOf(part))])))
} catch {} // `write` finds the fault again, and reports it
take(history.state?.unsaved ?? {})
write()

ileos.storage = {
  texts,
  report: () => report,
  unsavedTexts: () => Object.fromEntries(report.unsaved.map((part) => [part, texts[part]])),
  // Returns whether the report has changed.
  keep(changes) {
    const before = JSON.stringify(report)
    take(changes)
    write()
    return JSON.stringify(report) !== before
  },
}

addEventListener("beforeunload", (event) => {
  if (!ileos.handedOver && report.unsaved.some((part) => part !== "upload_files")) event.preventDefault()
})
