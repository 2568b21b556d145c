"""One small table, with invented numbers, for each kind of layout or fault that can be misread."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest

from ileos import InputError
from ileos.data.reading import read_report

TABLES = Path(__file__).with_name("tables")
EXPECTED = json.loads((TABLES / "expected.json").read_text(encoding="utf-8"))
# What the user must be told, where a table gives no rows or not all of them.
TOLD = {
    "ambiguous-name.csv": r"\[C4mpy\]\[NTf2\].* or \[C4mpyrr\]\[NTf2\]",
    "mixed-gas-as-pure.csv": "'y_CO2' shows a mixed gas",
    "name-column-overridden.csv": r"(?s)\[C2mim\]\[OAc\].*\[C4mim\]\[BF4\]",
    "read-as-vapour-pressure.csv": "which solute",
    "row-taken-for-header.csv": "line 3: 'tetrabutylphosphonium glycinate'",
    "second-header-row.xlsx": r"2 points of \[C4mim\]\[PF6\]",
    "side-by-side-systems.xlsx": r"2 points of CO2 in \[C4mim\]\[BF4\]",
    "third-component.csv": "mixture of more than one liquid and one solute",
    "unknown-sheet-inherits.xlsx": r"2 points of CO2 in \[C2mim\]\[TCM\]",
    "unknown-system-inherits.tsv": "line 8: .*react",
    "unlabelled-summary-row.csv": "line 5: it names no liquid",
}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_table_gives_its_rows_or_says_why_not(name):
    case = EXPECTED[name]
    assert name in TOLD or "message" not in case
    if "rows" not in case:
        with pytest.raises(InputError, match=TOLD[name]):
            read_report(TABLES / name, **case["arguments"])
        return
    reading = read_report(TABLES / name, **case["arguments"])
    columns = list(case["rows"][0])
    tables = reading.to_frame()[columns], pd.DataFrame(case["rows"])
    pd.testing.assert_frame_equal(*(table.sort_values(columns, ignore_index=True) for table in tables), rtol=1e-6)
    assert re.search(TOLD.get(name, "^$"), reading.omissions)
