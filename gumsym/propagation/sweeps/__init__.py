"""One budget over many rows of values, on arrays."""
