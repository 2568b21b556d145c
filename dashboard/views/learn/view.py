"""The Learn view: lessons, the papers' claims, and a page for each model."""

from typing import Any

from ileos import MODELS
from ileos.claims import CLAIMS

from ...plots.models import model_key
from ...shell import address
from ...shell.state import State
from ...widgets.components import Form, Html
from ...widgets.controls import Field, gather
from ...widgets.markup import Markup, subscripted, tag
from ...widgets.style import stylesheet
from ..base import View
from . import catalog, gallery
from .claim_plots import plots_of
from .lesson_page import LessonPage
from .model_page import ModelPage, theory
from .settings import SECTIONS, Settings


class Learn(View):
    """Everything stands in the main area, so that presentation mode keeps a lesson's controls."""

    settings_class = Settings

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._catalog = catalog.load(state.lessons)
        self.page: LessonPage | ModelPage | None = None
        self._theory = Html(stylesheets=[stylesheet("learn")])
        self._fields: list[Field] = []
        self.form = Form(state, lambda: self._fields, stylesheets=[stylesheet("learn")], name="learn")

    def __panel__(self) -> Any:
        return self.form.__panel__()

    def opened(self) -> list[str]:
        """Read edited lessons again, and go on to a claim's plot if the address names one."""
        settings = self.settings
        self._catalog = catalog.load(self.state.lessons)
        if settings.claim:
            return [self._open_claim(settings.claim, settings.plot)]
        if settings.lesson and settings.lesson not in self._catalog.lessons:
            unknown, settings.lesson = settings.lesson, ""
            return [f"There is no lesson called “{unknown[:40]}”. Choose one of these."]
        page = self._lesson_page()
        return page.controls.drop_unusable() if page else []

    def _open_claim(self, key: str, place: int) -> str:
        self.settings.param.update(section="papers", claim="", plot=0)
        plots = list(plots_of(key).values()) if key in CLAIMS else []
        if place >= len(plots):
            return f"There is no such plot of a claim called “{key[:40]}”. Choose one of these."
        self.state.open(plots[place])
        return gallery.verdict_notice(key)

    def _lesson_page(self) -> LessonPage | None:
        lesson = self._catalog.lessons.get(self.settings.lesson) if self.settings.section == "lessons" else None
        if lesson is None:
            return None
        if not (isinstance(self.page, LessonPage) and self.page.lesson is lesson):
            self.page = LessonPage(self.state, self.settings, lesson)
        return self.page

    def _link(
        self, words: Any, current: bool, class_: str | None = None, name: str | None = None, **values: Any
    ) -> Markup:
        # The model pages are about the visitor's own system, so it travels along.
        kept = dict(address.write(self.state)).items()
        carried: dict[str, Any] = {key: text for key, text in kept if key in ("liquid", "gas", "T", "parameters")}
        href = address.link(view="learn", **values, **carried)
        return tag(
            "a",
            words,
            href=href,
            class_=class_,
            aria_current="page" if current else None,
            aria_label=name,
            data_help=name,
        )

    def _navigation(self) -> Field:
        settings = self.settings
        sections = [self._link(title, key == settings.section, section=key) for key, title in SECTIONS.items()]
        inner = []
        if settings.section == "models":
            inner = [self._link(model_key(m).html(), m == settings.model, section="models", model=m) for m in MODELS]
        elif isinstance(self.page, LessonPage):
            inner = [
                self._link(number, key == settings.lesson, "step", f"{number}. {subscripted(lesson.title)}", lesson=key)
                for number, (key, lesson) in enumerate(self._catalog.lessons.items(), 1)
            ]
        return Field(tag("nav", tag("div", *sections, class_="sections"), tag("div", *inner), aria_label="Learn"))

    def refresh(self) -> None:
        """Draw the page that the settings name."""
        settings, page = self.settings, self._lesson_page()
        figures = [page.figure.__panel__()] if page else []
        if settings.section == "models":
            self._theory.content, figures = str(theory(settings.model)), [self._theory]
        self.page = page or (ModelPage(self.state, settings.model) if settings.section == "models" else None)
        try:
            if page:
                page.refresh()
        finally:
            if self.page:
                body = self.page.field()
            else:
                papers = settings.section == "papers"
                body = Field(gallery.gallery(settings.verdict) if papers else gallery.overview(self._catalog))
            self._fields = [
                self._navigation(),
                gather([body], class_="page", data_id=settings.section + settings.lesson),
            ]
            self.form.refresh()
            if list(self.form.pane.plots) != figures:
                self.form.pane.plots = figures

    def script(self) -> str:
        """Return the Python of the open lesson or model."""
        return self.page.script() if self.page else ""


VIEW = Learn
