"""Turns the files of one year into one table of providers and one of municipalities."""
