// The browser's half of `Intake`: take a file or a table by choice, drop or paste, and send it to the server.

const TYPING_PAUSE_MS = 700

function asBase64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(blob.size ? reader.result.slice(reader.result.lastIndexOf(",") + 1) : "")
    reader.onerror = reject
    reader.readAsDataURL(blob)
  })
}

export function render({model, view}) {
  const page = (window.ileos ??= {})
  const root = document.createElement("div")
  root.innerHTML = model.content
  const [zone, chooser, box] = [".zone", "input[type=file]", "textarea"].map((name) => root.querySelector(name))

  function setBusy(busy) {
    busy ? page.waiting?.add(view) : page.waiting?.delete(view)
    page.showBusy?.()
  }
  async function send(name, blob) {
    setBusy(true)
    // A message past the server's limit would close the connection, so only the size of such a file is sent.
    const base64 = blob.size > model.limit ? null : await asBase64(blob).catch(() => null)
    model.send_msg({name, size: blob.size, base64})
  }
  model.on("serial", () => setBusy(false))

  let timer
  function sendText(delay) {
    clearTimeout(timer)
    if (box.value.trim()) timer = setTimeout(() => send(null, new Blob([box.value])), delay)
  }
  function takeText(text) {
    box.value = text
    sendText(0)
  }
  box.addEventListener("input", ({inputType}) => sendText(inputType === "insertFromPaste" ? 0 : TYPING_PAUSE_MS))
  chooser.addEventListener("change", async () => {
    const [file] = chooser.files
    if (file) await send(file.name, file)
    chooser.value = ""
  })
  root.querySelector(".choose").addEventListener("click", () => chooser.click())
  root.querySelector(".example").addEventListener("click", () => {
    setBusy(true)
    model.send_msg({example: true})
  })

  // While the view is open the whole page takes drops and pastes.
  const listeners = new AbortController()
  const onPage = (type, act) => addEventListener(type, (e) => root.isConnected && act(e), {signal: listeners.signal})
  onPage("dragover", (event) => {
    event.preventDefault()
    zone.classList.add("over")
  })
  onPage("dragleave", () => zone.classList.remove("over"))
  onPage("drop", (event) => {
    event.preventDefault()
    zone.classList.remove("over")
    const [file] = event.dataTransfer.files
    file ? send(file.name, file) : takeText(event.dataTransfer.getData("text/plain"))
  })
  onPage("paste", (event) => {
    if (event.composedPath()[0].matches?.("input[type=text], textarea")) return
    const [file] = event.clipboardData.files
    const text = event.clipboardData.getData("text/plain")
    // A spreadsheet also puts a picture of its cells on the clipboard.
    if (text.includes("\n") || !file) takeText(text)
    else send(file.name, file)
  })
  model.on("remove", () => listeners.abort())
  return root
}
