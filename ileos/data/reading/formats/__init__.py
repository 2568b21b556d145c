"""One reader for each format. Tables come out as grids of cells, and databases as data sets."""
