"""Least squares and the analysis of variance: estimates from several readings at once, as quantities."""
