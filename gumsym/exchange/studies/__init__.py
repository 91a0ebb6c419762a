"""Study files: a model and its inputs in TOML."""
