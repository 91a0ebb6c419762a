"""Random trials of quantities: draws from their sources, runs, and summaries."""
