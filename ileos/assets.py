"""Where the bundled data files are, in a checkout and in an installed wheel."""

from pathlib import Path

import ileos_assets

ASSETS = Path(ileos_assets.__file__).parent
