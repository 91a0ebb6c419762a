"""One model at many points, and what a certificate says of them (ISO/IEC 17025, ILAC-P14)."""
