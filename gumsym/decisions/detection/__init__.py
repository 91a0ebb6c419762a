"""Decision thresholds and detection limits (ISO 11929)."""
