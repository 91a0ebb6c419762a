"""Expressions as a graph of real scalar nodes: reading, differentiating, evaluating and writing them."""
