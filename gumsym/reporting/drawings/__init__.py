"""The plot of each kind of result: one function that draws it on an Axes."""
