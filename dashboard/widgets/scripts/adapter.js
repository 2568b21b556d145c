// Every private or undocumented use of BokehJS and of Panel's views, each with its reason.
// tests/dashboard/test_adapter.py fails when one of them stops working, and when another script has such a use.
// `view` is what Panel hands to a component's `render`; no other script looks inside it.

const isPlot = (view) => view.canvas_view && view.frame
const findPlot = (view) => (isPlot(view) ? view : (view.child_views ?? []).map(findPlot).find(Boolean))

// Bokeh can save a plot only with its own tool, in the backend and at the size that are on screen. A canvas holds
// only pixels, so the plot is drawn once more, out of sight and as vectors.
async function drawAsVectors(shown, width, height) {
  const stage = document.createElement("div")
  stage.style.cssText = `position:fixed;left:-9999px;display:grid;width:${width}px;height:${height}px`
  stage.className = "picture"
  document.body.append(stage)
  const {model} = shown
  const backend = model.output_backend
  model.setv({output_backend: "svg"}, {silent: true, sync: false})
  try {
    const twin = await Bokeh.require("core/build_views").build_view(model, {parent: null})
    twin.build(stage)
    await twin.ready
    await new Promise(requestAnimationFrame)
    const drawing = twin.export("svg", false).ctx.get_serialized_svg(true)
    twin.remove()
    return drawing
  } finally {
    model.setv({output_backend: backend}, {silent: true, sync: false})
    stage.remove()
  }
}

// Every tick and label asks the browser for its style each time that it is measured or painted, which takes a third
// of a repaint. The answers change only with the theme, so each layout keeps them until `repaintPlots`.
let styles = new WeakMap()

function remembered(view, key, ask) {
  // An element that is not on the page yet has no style at all.
  if (!view.el.isConnected) return ask()
  if (!styles.has(view.root)) styles.set(view.root, new Map())
  const known = styles.get(view.root)
  if (!known.has(key)) known.set(key, ask())
  return known.get(key)
}

function rememberStyles() {
  const visuals = Bokeh.require("core/visuals/visual").VisualProperties.prototype
  const askValue = visuals._get_css_value
  visuals._get_css_value = function (name) {
    return remembered(this.obj, `${this.obj.model.type}${this.css_prefix}${name}`, () => askValue.call(this, name))
  }
  const plots = Bokeh.require("models/plots/plot_canvas").PlotView.prototype
  const askSize = plots.__lookupGetter__("base_font_size")
  Object.defineProperty(plots, "base_font_size", {
    get() {
      return remembered(this, "base_font_size", () => askSize.call(this))
    },
  })
}

let tidying = null

ileos.bokeh = {
  drawAsVectors,

  // Show a session's roots in these elements, and say whether that worked. Bokeh's public way needs the roots' ids,
  // and so a document that is built before its page is served.
  async embed(token, elements) {
    // Panel loads components through a polyfill for import maps. Ours import nothing, and it would delay them.
    window.importShim ??= Object.assign((url) => import(url), {addImportMap() {}})
    Bokeh.set_log_level("warn")
    rememberStyles()
    const item = {token, roots: {...elements}, root_ids: Object.keys(elements), use_for_title: false}
    return (await Bokeh.embed.embed_items({}, [item])).length > 0
  },

  // The plot in each of a component's slots. Panel hands out only their elements.
  plots: (view) => view.child_views.map(findPlot),

  // Plots read their colours and type from CSS, but only when they are laid out, and nothing public asks for that.
  repaintPlots() {
    styles = new WeakMap()
    for (const view of window.Bokeh?.index.all_views() ?? []) if (isPlot(view)) view.invalidate_layout()
  },

  // A tool that claims every drag would leave a finger nowhere to scroll by, and the server cannot know of a finger.
  releaseDrags(view) {
    for (const plot of ileos.bokeh.plots(view)) {
      for (const tool of plot?.model.toolbar.gestures.pan.tools ?? []) tool.active = false
    }
  },

  // BokehJS keeps replaced plots for half a minute, during which their sources' names would be ambiguous.
  forgetRemovedModels(view) {
    if (!view.model.document?.is_idle) return
    clearTimeout(tidying)
    tidying = setTimeout(() => ((tidying = null), view.model.document?._recompute_all_models()))
  },
  isTidy: () => tidying === null,

  // Until the server has heard that the page is drawn, Panel may drop what it sends. The public event for that
  // cannot say whether it has passed already.
  whenReady(view, action) {
    const {document} = view.model
    document?.is_idle === false ? document.idle.connect(() => setTimeout(action)) : action()
  },

  // The event is public, but a component reaches its document only through its view.
  onConnectionLost: (view, action) => view.model.document.on_event("connection_lost", action),

  // The outermost element of the layout that holds a component, which shadow roots hide from `closest`.
  outermost: (view) => view.root.el,
}
