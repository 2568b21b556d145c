"""What ileos 0.1.0 offered, as recorded from that release in ``0.1.0/``.

Those files are a promise, so they are never written again: a test that fails here is mended in the source.
They hold no number of the fitted sets, which a calibration may change.
"""

import json
import re
from pathlib import Path

import pytest

RELEASE = Path(__file__).with_name("0.1.0")


def recorded(name):
    """Return a JSON file, or a text file's parts by their ``# ==`` headings."""
    text = (RELEASE / name).read_text(encoding="utf-8")
    if name.endswith(".json"):
        return json.loads(text)
    parts = re.split(r"^# == (.*)$", text, flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def pytest_configure(config):
    config.addinivalue_line("markers", "each(file, table=None): run a test for each `key` and `entry` of a record")


def pytest_generate_tests(metafunc):
    if mark := metafunc.definition.get_closest_marker("each"):
        entries = recorded(mark.args[0])
        entries = entries[mark.args[1]] if mark.args[1:] else entries
        metafunc.parametrize(("key", "entry"), entries.items(), ids=list(entries))


@pytest.fixture
def release():
    return RELEASE


@pytest.fixture
def record():
    return recorded
