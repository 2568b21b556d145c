import io

import pandas as pd
import pytest

from ileos.cli import main


@pytest.fixture
def run(capsys):
    def run(*words, status=0):
        try:
            found = main([str(word) for word in words])
        except SystemExit as stop:
            found = stop.code
        output = capsys.readouterr()
        assert found == status, output.err
        return output

    return run


@pytest.fixture
def table(run):
    return lambda *words: pd.read_csv(io.StringIO(run(*words, "--format", "csv").out))
