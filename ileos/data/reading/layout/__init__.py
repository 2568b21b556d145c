"""Where things stand on a sheet: its headers, its blocks, and the headings that hold for each."""
