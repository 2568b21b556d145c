"""What the words of a table mean: names, conditions, headers and headings. Nothing here knows of positions."""
