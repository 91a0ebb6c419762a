"""One module for each command. `app` gives each its name and its example."""
