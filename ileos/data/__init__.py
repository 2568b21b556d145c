"""Bundled measurements and file readers."""
