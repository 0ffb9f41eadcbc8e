"""ARSESP's productivity study, and the efficiency of municipalities."""
