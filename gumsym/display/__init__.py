"""Rounding and generic tables."""
