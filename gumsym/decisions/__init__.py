"""Conformity, risk and required uncertainty (JCGM 106, ILAC-G8)."""
