"""SNIS's indicators, the two-year means that the methods read, and the sums by territory."""
