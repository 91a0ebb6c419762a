"""What each kind of report holds: one function from a result to its `Document`."""
