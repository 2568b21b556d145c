"""Solvers that work for every model: each sees only Helmholtz terms and a branch, and solves all points at once."""
