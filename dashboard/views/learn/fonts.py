"""KaTeX's fonts. Panel serves its stylesheet but not the fonts that this asks for, so ileos fills the gap."""

from tornado.web import StaticFileHandler

from ileos.assets import ASSETS

FONT_ROUTE = (
    r"/static/extensions/panel/bundled/katex/[^/]+/dist/fonts/(KaTeX_[\w-]+\.woff2)",
    StaticFileHandler,
    {"path": str(ASSETS / "fonts")},
)
