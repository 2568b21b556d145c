"""Data files of ileos: measurements, parameters, lessons and styles."""
