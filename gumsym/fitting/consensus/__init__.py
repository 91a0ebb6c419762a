"""The consensus value of a comparison between laboratories, and their degrees of equivalence."""
