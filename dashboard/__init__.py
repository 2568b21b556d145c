"""The ileos dashboard."""
