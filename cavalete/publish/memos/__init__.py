"""Fills a subject's memo with one published result, down to the cells of the input files."""
