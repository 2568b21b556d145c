"""Every tab has the same shape, and only the adapters reach into Panel and Bokeh."""

import ast
import doctest
import re
import tomllib
from importlib import import_module
from pathlib import Path

import param
import pytest

import ileos_dashboard
from ileos_dashboard.views import TITLES, view_class
from ileos_dashboard.views.base import View

DASHBOARD = Path(ileos_dashboard.__file__).parent
LIBRARIES = ("panel", "bokeh", "holoviews")
# The modules that their documentation offers to applications.
PUBLIC_MODULES = re.compile(
    r"panel(\.(custom|viewable|io|io\.server))?"
    r"|bokeh(\.(models[\w.]*|colors|palettes|transform|plotting|layouts|document|embed|io|resources|events"
    r"|core\.properties|core\.enums))?"
    r"|holoviews(\.plotting\.bokeh)?"
)
BROWSER_INTERNALS = re.compile(
    r"\bBokeh\.|\bview\.\w|\b(child_views|canvas_view|invalidate_\w+|reset\.emit|importShim)\b|\.(_[a-z]\w*)"
)


@pytest.mark.parametrize("name", TITLES)
def test_every_tab_is_a_package_of_the_same_shape(name):
    package, view = f"ileos_dashboard.views.{name}", view_class(name)
    files = {path.stem for path in (DASHBOARD / "views" / name).glob("*.py")}
    assert files >= {"__init__", "view", "settings", "fields", "plots"}
    assert issubclass(view, View)
    assert (view.__module__, view.settings_class.__module__) == (f"{package}.view", f"{package}.settings")
    assert issubclass(view.settings_class, param.Parameterized)


def test_every_package_of_views_is_a_tab_that_import_linter_keeps_apart():
    assert {path.parent.name for path in (DASHBOARD / "views").glob("*/__init__.py")} == set(TITLES)
    settings = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))
    (apart,) = (each for each in settings["tool"]["importlinter"]["contracts"] if each["type"] == "independence")
    assert set(apart["modules"]) == {f"ileos_dashboard.views.{name}" for name in TITLES}


def test_the_examples_in_the_shells_docstrings_run():
    names = [f"ileos_dashboard.shell.{path.stem}" for path in (DASHBOARD / "shell").glob("[a-z]*.py")]
    results = [doctest.testmod(import_module(name)) for name in names]
    assert (sum(result.failed for result in results), any(result.attempted for result in results)) == (0, True)


def library_privates():
    from panel.custom import JSComponent
    from panel.viewable import Viewer

    return {name for kind in (JSComponent, Viewer) for name in dir(kind) if re.match("_[a-z]", name)}


def private_uses(source):
    """Return the undocumented imports, private attributes of other objects, and private hooks in some Python."""
    found, hooks = [], library_privates() | {"_handle_msg"}
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom) and not getattr(node, "level", 0):
            modules = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
            found += [name for name in modules if name.startswith(LIBRARIES) and not PUBLIC_MODULES.fullmatch(name)]
        elif isinstance(node, ast.Attribute) and re.match("_(?!_|replace$|asdict$|fields$)", node.attr):
            if ast.unparse(node.value) not in ("self", "cls", "super()"):
                found.append(ast.unparse(node))
        elif isinstance(node, ast.ClassDef) and re.search("Component|Html", " ".join(map(ast.unparse, node.bases))):
            names = (getattr(part, "name", None) or getattr(part, "id", None) for part in ast.walk(node))
            found += [name for name in names if name in hooks]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            found += re.findall(r"\bBokeh\.[a-z]\w+|reset\.emit|\b\w+_views?\.\w+\(", node.value)
    return found


def script_internals(source):
    return [found[0] for found in BROWSER_INTERNALS.finditer(re.sub(r"(?m)(^|\s)//.*", "", source))]


def test_only_the_adapters_use_what_is_private():
    readers = {".py": private_uses, ".js": script_internals}
    found = {
        path.relative_to(DASHBOARD).as_posix(): uses
        for path in DASHBOARD.rglob("*.*")
        if path.suffix in readers and (uses := readers[path.suffix](path.read_text(encoding="utf-8")))
    }
    assert set(found) == {"adapter.py", "widgets/scripts/adapter.js"}, found


@pytest.mark.parametrize(
    "source",
    [
        "from panel.io.state import set_curdoc",
        "pane._send_msg({})",
        "class Zone(JSComponent):\n    def _handle_msg(self, message): ...",
        "CustomJS(code='cb_obj.origin.reset.emit()')",
    ],
)
def test_the_search_for_private_uses_finds_them(source):
    assert private_uses(source)
