"""Propagation of distributions (JCGM 101 and 102), and the checks that rest on it."""
