"""The checks that say where the law of propagation misleads."""
