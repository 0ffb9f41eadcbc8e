"""ARSESP's price cap (Nota Técnica RTS/01/2012). Sections and equations cited are that note's."""
