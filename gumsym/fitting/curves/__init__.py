"""Least squares for any equation, and what is read from the fitted curve."""
