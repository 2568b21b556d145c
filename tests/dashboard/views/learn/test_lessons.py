"""The lessons' format, their numbers, and every claim that they make."""

import html
import re
from dataclasses import replace
from pathlib import Path

import pytest

import ileos
from ileos_dashboard.plots.layers import Layers
from ileos_dashboard.shell.state import State
from ileos_dashboard.views.learn import catalog, check
from ileos_dashboard.views.learn.icons import ICONS
from ileos_dashboard.views.learn.lesson import Choice, Comparison, Slider
from ileos_dashboard.views.learn.measures import MEASURES
from ileos_dashboard.views.learn.numbers import Number, Numbers
from ileos_dashboard.views.learn.plots import FIGURES
from ileos_dashboard.views.learn.reader import read_lesson
from ileos_dashboard.widgets.prose import render
from ileos_dashboard.widgets.units import Unit

MANUAL = (Path(__file__).parents[4] / "docs" / "teaching.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```markdown\n(.*?)```", MANUAL, re.DOTALL)[1]
BUNDLED = catalog.load()


def numbers_of(lesson, **changes):
    return Numbers(lesson, changes, Layers(State()))


def page(view):
    return view.__panel__().content


def test_ten_lessons_load_and_the_manual_lists_what_they_can_use():
    assert not BUNDLED.problems
    assert [int(name.partition("-")[0]) for name in BUNDLED.lessons] == list(range(1, 11))
    assert not [name for name in (*BUNDLED.lessons, *MEASURES, *FIGURES, *ICONS) if f"`{name}" not in MANUAL]


@pytest.mark.parametrize("name", BUNDLED.lessons)
def test_every_claim_of_a_lesson_holds(name):
    lesson = BUNDLED.lessons[name]
    assert lesson.claims and lesson.answer and 1 <= len(lesson.controls) <= 3
    assert [right for _, right in lesson.options].count(True) == 1
    numbers = numbers_of(lesson)
    assert "no value" not in [str(numbers[each]) for each in lesson.numbers]
    assert numbers.false_claims() == []
    reversed_claims = [Comparison(claim.text, claim.ascending[::-1]) for claim in lesson.claims]
    assert not any(map(numbers.holds, reversed_claims))


@pytest.mark.parametrize("name", BUNDLED.lessons)
def test_controls_reach_both_ends_and_the_script_prints_the_numbers_shown(name, capsys):
    lesson, state = BUNDLED.lessons[name], State()
    for control in lesson.controls:
        ends = [control.low, control.high] if isinstance(control, Slider) else []
        for value in list(control.options) if isinstance(control, Choice) else ends:
            view = state.open(f"view=learn&lesson={name}&set.{control.setting}={value}")
            assert not state.notice and "no value" not in page(view) and 'class="warning"' not in page(view)

    view = state.open(f"view=learn&lesson={name}&answer=1")
    exec(view.script(), {})
    printed = [
        float(value)
        for value in re.findall(r"^(?:In the text|At the controls): .* = (\S+)$", capsys.readouterr().out, re.M)
    ]
    shown = [text.split("\xa0")[0].replace("−", "-") for text in re.findall(r'class="computed">([^<]*)<', page(view))]
    values = [text for text in shown if re.fullmatch(r"-?[\d.]+", text)]
    assert values
    for text in values:
        half_digit = 0.51 * 10.0 ** -len(text.partition(".")[2])
        assert any(abs(float(text) - value) <= half_digit for value in printed), text

    link = re.search(r'href="([^"]*)" class="button">Open in', page(view))[1].replace("&amp;", "&")
    state.open(link)
    assert state.view != "learn" and not state.notice


def press(view, key):
    view.form.receive({"changes": [[key, None]], "serial": 1})


@pytest.mark.parametrize("name", BUNDLED.lessons)
def test_showing_the_answer_moves_the_controls_to_what_it_explains(name):
    lesson, state = BUNDLED.lessons[name], State()
    last = [control for control in lesson.controls if isinstance(control, Slider | Choice)][-1]
    astray = last.low if isinstance(last, Slider) else list(last.options)[-1]
    view = state.open(f"view=learn&lesson={name}&set.{last.setting}={astray}")
    press(view, "answer")
    assert view.settings.answer and not state.notice and 'class="warning"' not in page(view)
    assert set(view.settings.moved) == {f"set.{setting}" for setting in lesson.answer_at} != set()
    moved = state.query
    press(view, "answer")
    assert state.query == moved.replace("&answer=1", "")


@pytest.mark.parametrize(
    ("name", "quoted", "live"),
    [
        ("1-henry", "x_high", "x"),
        ("2-binary-parameter", "miss_best", "miss"),
        ("3-anion-or-chain", "kg_bf4", "kg_bf4"),
        ("5-hot-hydrogen", "x_hot", "x"),
        ("6-inside-a-model", "bonded_high", "bonded"),
        ("7-cohesion", "spread_room", "spread_low"),
        ("8-interface", "tension_hot", "tension"),
        ("10-three-demands", "choosy_cold", "choosy"),
    ],
)
def test_the_number_in_an_answer_is_the_one_at_its_controls(name, quoted, live):
    start = numbers_of(BUNDLED.lessons[name])
    assert str(numbers_of(BUNDLED.lessons[name], **start.answer_positions())[live]) == str(start[quoted])


def test_in_format_1_the_answer_moves_nothing(tmp_path):
    old = EXAMPLE.replace("format: 2", "format: 1").replace("answer at: n=8\n", "")
    (tmp_path / "old.md").write_text(old, encoding="utf-8")
    view = State(lessons=tmp_path).open("view=learn&lesson=old&set.n=5")
    press(view, "answer")
    assert view.settings.answer and view.settings.moved == {"set.n": "5"}


def test_the_full_view_follows_the_controls():
    assert BUNDLED.lessons["9-fitting-is-not-predicting"].full_query({"gas": "H2"}).endswith("gas=H2&subject=H2")


def test_a_lesson_leaves_screening_with_a_ranking():
    state = State()
    view = state.open("view=learn&lesson=1-henry")
    state.open(html.unescape(re.search(r'href="([^"]*)" class="button">Open in', page(view))[1]))
    assert state.parameters == "published"
    state.switch("screening")
    assert state.parameters == "auto" and state.current.script().startswith("import ileos")


def test_numbers_are_the_librarys_and_follow_the_controls_and_units():
    def direct(n):
        return float(ileos.system(f"[C{n}mim][BF4]", "CO2", "gc-eos", "published").solubility(313.15, 5e6))

    lesson = read_lesson(EXAMPLE)
    assert numbers_of(lesson)["gain"].value == pytest.approx(direct(8) / direct(2) - 1)
    assert numbers_of(lesson, n="5")["x"].value == pytest.approx(direct(5))
    assert numbers_of(lesson).false_claims() == []
    other_units = Numbers(lesson, {}, Layers(State(p_unit="bar", T_unit="C")))
    assert [other_units.text(name) for name in ("T", "p")] == ["40\xa0°C", "50\xa0bar"]


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [(0.5, 3, "0.500"), (-12.34, 2, "−12"), (0.09996, 3, "0.100"), (185.2, 2, "185"), (2.54e-9, 2, "2.5 × 10⁻⁹")],
)
def test_a_number_keeps_its_significant_digits(value, digits, text):
    assert str(Number(value, Unit(), digits)) == text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format: 2", "format: 3", "format '3'.*reads formats 1 to 2"),
        ("format: 2", "format: 1", "Line 6: 'answer at' needs “format: 2”"),
        ("answer at: n=8", "answer at: n=9", "Line 6: n=9 is off its slider"),
        ("answer at: n=8", "answer at: T=300", "Line 6: There is no slider or choice for 'T'"),
        ("answer at: n=8", "answer at: n=octyl", "Line 6: There is no number called 'octyl'"),
        ("answer at: n=8", "over: custard", "Line 6: .*custard"),
        ("format: 2", "", "“format: 2” is missing"),
        ("# Does a longer chain help?", "", "title is missing"),
        ("link:", "lnik:", "Line 5: There is no key 'lnik'. Did you mean 'link'"),
        ("gas=CO2", "gas=unobtainium", "Line 5: Cannot use “gas=unobtainium”"),
        ("liquid=[C2mim][BF4]", "liquid=honey", "Line 5: .*honey"),
        ("view=solubility", "view=learn", "Line 5: The link must be of Solubility"),
        ("## Controls", "## Contrls", "Did you mean 'controls'"),
        ("## Readout", "## Idea", "'idea' appears twice"),
        ("n from 2 to 8", "n from 8 to 2", "smaller number to the larger"),
        ("n from 2 to 8", "n from 4 to 8", "starts n at 2"),
        ("n from 2 to 8", "n from 2 to 80", "Chain length 80"),
        ("n from 2 to 8", "T from 300 K to 400 K", "Leave out units"),
        ("n from 2 to 8", "gas is CO2 or custard", "custard"),
        ("n from 2 to 8", "fit soft-saft.kij", "cannot be fitted"),
        ("n from 2 to 8", "n from 2 to 8\n- Again: n is 2 or 4", "has a control already"),
        (
            "n from 2 to 8",
            "n from 2 to 8\n- a: T from 300 to 400\n- b: p from 1 to 2\n- c: gas is CO2 or H2",
            "at most 3",
        ),
        ("{x_octyl}", "{x_octly}", "Line 21: .*Did you mean 'x_octyl'"),
        ("[x]", "[ ]", "marked as right"),
        ("x = solubility\n", "x = x_octyl / x_octyl\n", "defined above this line"),
        ("x = solubility\n", "x = solubilty\n", "Did you mean 'solubility'"),
        ("x = solubility\n", "T = solubility\n", "'T' is taken"),
        ("x = solubility\n", "x = energy\n", "energy of dispersion"),
        ("y at n=8", "y at p=1,000", "decimals or thousands"),
        ("y at n=8", "y at n=8, colour=red", "colour=red"),
        ("gain > 20 %", "gain >= 20 %", "A claim reads"),
        ("gain > 20 %", "gain > 20 furlongs", "no unit 'furlongs'"),
    ],
)
def test_a_mistake_is_named(old, new, message):
    assert old in EXAMPLE
    with pytest.raises(ileos.InputError, match=message):
        read_lesson(EXAMPLE.replace(old, new))


@pytest.mark.parametrize(
    ("encoding", "habits"),
    [
        ("utf-8-sig", {}),
        ("utf-16", {"\n": "\r\n"}),
        ("cp1252", {"\n- ": "\n•\t", "20 %": "20,0\xa0%", "at n=8": "at n = 8"}),
        ("utf-8", {"\n": "  \n", "\n- ": "\n   * ", "## Idea": "##IDEA:", "format:": "Format :"}),
        ("utf-8", {"link: ": "link: http://localhost:5006/?theme=dark&", "[C2mim][BF4]": "%5BC2mim%5D%5BBF4%5D"}),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(encoding, habits, tmp_path):
    text = EXAMPLE
    for clean_form, typed in habits.items():
        text = text.replace(clean_form, typed)
    (path := tmp_path / "lesson.txt").write_bytes(text.encode(encoding))
    lesson, clean = catalog.read_file(path), read_lesson(EXAMPLE)
    assert [claim.ascending for claim in lesson.claims] == [claim.ascending for claim in clean.claims]
    assert replace(lesson, claims=()) == replace(clean, claims=())
    assert bool(catalog.read_path(path).problems) == (encoding == "cp1252")


def test_the_curve_to_compare_with_follows_the_other_controls():
    lesson, layers = BUNDLED.lessons["5-hot-hydrogen"], Layers(State())
    assert len(layers.at_address(lesson.query({}))) == 1
    drawn = layers.at_address(lesson.query({"T": "400", "gas": "CO2"}))
    assert [(layer.scene.gas, layer.scene.T) for layer in drawn] == [("CO2", 400), ("CO2", 293.15)]


def test_a_decimal_comma_is_read():
    assert read_lesson(EXAMPLE.replace("at n=8", "at p=0,5, n=8")).numbers["x_octyl"].changes == {"p": "0.5", "n": "8"}


def test_a_lesson_is_never_code_or_markup(tmp_path):
    mark = tmp_path / "ran"
    for old, new in (("x = solubility\n", "x = {}\n"), ("{gain}", "{{{}}}"), ("gain > 20 %", "{} > 1")):
        with pytest.raises(ileos.InputError):
            read_lesson(EXAMPLE.replace(old, new.format(f"open('{mark}', 'w')")))
    assert not mark.exists()
    shown = render('<b>bold</b> ![picture](picture.png) [link](javascript:void(0)) $a"<b$ and CO2')
    assert not re.search(r"<b[>$]|<img|href=\"javascript", shown)
    assert "&lt;b&gt;bold" in shown and "CO₂" in shown and 'a"' not in shown


def test_bad_files_are_named_and_the_rest_load(tmp_path, capsys):
    files = {
        "11 Chains.md": EXAMPLE.encode(),
        "1-henry.md.txt": EXAMPLE.replace("Does a longer chain help?", "Our own <Henry>").encode(),
        "2-binary-parameter.md": b"format: 9",
        "empty.md": b"",
        "picture.md": bytes(range(256)),
        "huge.txt": b"word " * 30_000,
        "draft.docx": b"PK",
        ".hidden.md": b"",
        "slides.pdf": b"",
    }
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    found = catalog.load(tmp_path)
    assert list(found.lessons) == [*BUNDLED.lessons, "11-chains"]
    assert found.lessons["2-binary-parameter"] == BUNDLED.lessons["2-binary-parameter"]
    causes = ["2-binary.*format '9'", "draft.*plain text", "empty.*empty", "huge.*too long", "picture.*binary"]
    assert all(re.match(cause, problem) for cause, problem in zip(causes, found.problems, strict=True))

    state = State(lessons=tmp_path)
    overview = page(state.open("view=learn"))
    assert "Our own &lt;Henry&gt;" in overview and "empty.md was left out" in overview and str(tmp_path) not in overview
    assert check.main([str(tmp_path / "11 Chains.md")]) == 0

    edited = EXAMPLE.replace("gain > 20 %", "gain < 20 %").replace("at n=8", "at n=8\n- other = solubility at gas=H2")
    (tmp_path / "11 Chains.md").write_text(edited.replace("{x_octyl}", "{other}"), encoding="utf-8")
    shown = page(state.open("view=learn&lesson=11-chains&answer=1"))
    assert "“gain &lt; 20 %” does not hold" in shown and "“other” has no value. GC-EOS has no published" in shown
    assert check.main([str(tmp_path / "11 Chains.md")]) == 1
    assert "does not hold" in capsys.readouterr().err


def test_a_missing_or_empty_folder_leaves_the_bundled_lessons(tmp_path):
    for folder, message in ((tmp_path, "holds no file"), (tmp_path / "gone", "cannot be read")):
        found = catalog.load(folder)
        assert found.lessons == BUNDLED.lessons and message in found.problems[0]


@pytest.mark.parametrize(
    ("query", "notice"),
    [
        ("lesson=nothing", "no lesson called"),
        ("lesson=1-henry&set.T=abc", "set.T=abc"),
        ("lesson=1-henry&set.T=900", "set.T=900"),
        ("lesson=1-henry&set.gas=H2", "set.gas=H2"),
        ("claim=nothing", "no such plot"),
        ("claim=kroon-fig-3&plot=7", "no such plot"),
    ],
)
def test_a_wrong_address_gives_a_page_and_a_notice(query, notice):
    state = State()
    view = state.open(f"view=learn&{query}")
    assert notice in state.notice and "<h1>" in page(view) and not view.settings.moved
