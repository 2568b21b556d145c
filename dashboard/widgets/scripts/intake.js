// The browser's half of Your data's intake: take a file or a table by choice, drop or paste, and send it on.

const TYPING_PAUSE_MS = 700

function asBase64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(blob.size ? reader.result.slice(reader.result.lastIndexOf(",") + 1) : "")
    reader.onerror = reject
    reader.readAsDataURL(blob)
  })
}

ileos.behaviours.intake = (zone, {send, signal}) => {
  const [chooser, box] = ["input[type=file]", "textarea"].map((name) => zone.querySelector(name))

  async function sendFile(name, blob) {
    // A message past the server's limit would close the connection, so only the size of such a file is sent.
    const base64 = blob.size > Number(zone.dataset.limit) ? null : await asBase64(blob).catch(() => null)
    send("file", {name, size: blob.size, base64})
  }

  let timer
  function sendText(delay) {
    clearTimeout(timer)
    if (box.value.trim()) timer = setTimeout(() => sendFile(null, new Blob([box.value])), delay)
  }
  function takeText(text) {
    box.value = text
    sendText(0)
  }
  box.addEventListener("input", ({inputType}) => sendText(inputType === "insertFromPaste" ? 0 : TYPING_PAUSE_MS))
  chooser.addEventListener("change", async () => {
    const [file] = chooser.files
    if (file) await sendFile(file.name, file)
    chooser.value = ""
  })
  zone.querySelector(".choose").addEventListener("click", () => chooser.click())

  // While the view is open the whole page takes drops and pastes.
  const onPage = (type, act) => addEventListener(type, (event) => zone.isConnected && act(event), {signal})
  onPage("dragover", (event) => {
    event.preventDefault()
    zone.classList.add("over")
  })
  onPage("dragleave", () => zone.classList.remove("over"))
  onPage("drop", (event) => {
    event.preventDefault()
    zone.classList.remove("over")
    const [file] = event.dataTransfer.files
    file ? sendFile(file.name, file) : takeText(event.dataTransfer.getData("text/plain"))
  })
  onPage("paste", (event) => {
    if (event.composedPath()[0].matches?.("input[type=text], input[type=search], textarea")) return
    const [file] = event.clipboardData.files
    const text = event.clipboardData.getData("text/plain")
    // A spreadsheet also puts a picture of its cells on the clipboard.
    if (text.includes("\n") || !file) takeText(text)
    else sendFile(file.name, file)
  })
}
