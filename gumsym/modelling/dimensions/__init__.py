"""The unit check, which also writes the conversions into the graph."""
