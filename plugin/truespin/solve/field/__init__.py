"""Corrections from vibration readings, by influence coefficients."""
