"""The Monte Carlo method (JCGM 101 and 102)."""
