"""Controls, components and markup, with their scripts."""
