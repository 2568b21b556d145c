"""Time a page from inside the browser, up to the frame in which its curves have been painted."""

from playwright.sync_api import Page

# Installed before the page's own scripts. A plot counts as painted once Bokeh has no work left for it.
_CLOCKS = """
const isCurve = (model) => model.name?.startsWith("curve:") && model.get_length()
const curves = () => [...Bokeh.documents[0].all_models].filter(isCurve)
const frame = () => new Promise(requestAnimationFrame)
const plots = () => [...Bokeh.index.all_views()].filter((view) => view.canvas_view && view.frame)
async function painted() {
  do await frame(); while (plots().some((view) => view._needs_paint || view._needs_layout))
  return performance.now()
}
window.firstPlot = (async () => {
  while (!(window.Bokeh?.documents?.[0]?.is_idle && curves().length && plots().length)) await frame()
  return {time: await painted(), curves: curves().length}
})()
window.timeNextKey = () => {
  let pressed
  addEventListener("keydown", (event) => (pressed = event.timeStamp), {once: true, capture: true})
  const changed = curves().map((source) => new Promise((done) => {
    const slot = () => { source.properties.data.change.disconnect(slot); done() }
    source.properties.data.change.connect(slot)
  }))
  window.keyAnswered = Promise.all(changed).then(painted).then((time) => time - pressed)
}
"""
_WITH_DEADLINE = "Promise.race([{}, new Promise((_, fail) => setTimeout(() => fail(Error('no answer')), 60000))])"


class TimedPage:
    """A page that has opened ``url``, and shown its first plot after ``first_plot_ms``."""

    def __init__(self, page: Page, url: str) -> None:
        self.page = page
        self.errors: list[str] = []
        self.page.on("pageerror", lambda error: self.errors.append(error.message))
        self.page.add_init_script(_CLOCKS)
        self.page.goto(url, wait_until="commit")
        self.first_plot_ms, self.curves = self.first_plot()

    def first_plot(self) -> tuple[float, int]:
        """Wait for the plots, and return the time since navigation began and the number of curves."""
        self.page.wait_for_function("window.firstPlot !== undefined")
        found = self.page.evaluate(_WITH_DEADLINE.format("window.firstPlot"))
        return found["time"], found["curves"]

    def focus_slider(self) -> None:
        """Give the temperature slider the keyboard."""
        named = self.page.get_by_role("slider", name="Temperature")
        (named if named.count() else self.page.get_by_role("slider")).focus()

    def press(self, key: str = "ArrowRight") -> float:
        """Press a key, and return the time in ms until every curve has changed and been painted."""
        self.page.evaluate("timeNextKey()")
        self.page.keyboard.press(key)
        return self.page.evaluate(_WITH_DEADLINE.format("window.keyAnswered"))
