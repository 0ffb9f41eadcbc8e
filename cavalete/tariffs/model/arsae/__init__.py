"""ARSAE-MG's cost of service (Nota Técnica 010/2011). Sections and tables cited are that note's."""
