"""``python -m ileos_dashboard.server``."""

from . import main

main()
