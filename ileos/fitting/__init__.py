"""Regression, calibration and cross-validation."""
