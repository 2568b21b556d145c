"""``python -m ileos_dashboard.learn.manual``."""

from ..views.learn.manual import main

if __name__ == "__main__":
    main()
