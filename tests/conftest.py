"""The one browser that all tests share, and the notice when there is none."""

import os

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def browser():
    from harness.chromium import NoChromium, launch

    try:
        with launch() as running:
            yield running
    except NoChromium as error:
        if os.environ.get("CI", "").lower() not in ("", "0", "false"):
            pytest.fail(f"{error} CI may not skip browser tests.", pytrace=False)
        pytest.skip(str(error))


def pytest_terminal_summary(terminalreporter):
    reports = terminalreporter.stats.get("skipped", ())
    if skipped := [report.nodeid for report in reports if "ILEOS_CHROMIUM" in str(report.longrepr)]:
        from harness.chromium import MISSING

        terminalreporter.section(f"{len(skipped)} BROWSER TESTS DID NOT RUN", sep="!", red=True, bold=True)
        terminalreporter.line("\n".join([*skipped, MISSING]), red=True)
