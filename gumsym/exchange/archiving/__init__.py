"""Models, quantities and results as versioned JSON."""
