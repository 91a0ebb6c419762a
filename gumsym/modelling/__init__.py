"""Equations, derivatives, roots and dimensions, on one expression graph."""
