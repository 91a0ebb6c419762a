"""Budgets, second order, Monte Carlo and sweeps."""
