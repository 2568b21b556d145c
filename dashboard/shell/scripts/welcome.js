// The sentence for a first-time visitor. Where nothing can be stored, it returns with each visit.

const KEY = "ileos:welcomed"
const html = document.documentElement

function isWelcomed() {
  try {
    return localStorage.getItem(KEY) !== null
  } catch {
    return false
  }
}

function dismiss() {
  html.classList.remove("first-visit")
  try {
    localStorage.setItem(KEY, "1")
  } catch {}
}

html.classList.toggle("first-visit", !isWelcomed())
addEventListener("DOMContentLoaded", () => {
  document.getElementById("welcome").addEventListener("click", ({target}) => target.closest("a, button") && dismiss())
})
