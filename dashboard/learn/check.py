"""``python -m ileos_dashboard.learn.check FOLDER``."""

from ..views.learn.check import main

if __name__ == "__main__":
    raise SystemExit(main())
