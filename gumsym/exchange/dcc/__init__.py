"""Digital Calibration Certificates of PTB, whose figures are in the Digital SI (D-SI)."""
