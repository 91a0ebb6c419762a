"""Whole documents and plots, from result objects."""
