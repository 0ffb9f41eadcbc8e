"""The settings, tables and grades of the consistency rules, which `cavalete.expectations` applies."""
