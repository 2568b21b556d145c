"""A user's own fit."""
