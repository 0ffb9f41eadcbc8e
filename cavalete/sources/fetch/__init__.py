"""Downloading the files of a list. Nothing else in Cavalete goes online."""
