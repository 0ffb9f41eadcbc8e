"""A year of SINISA's workbooks becomes municipalities and providers."""
