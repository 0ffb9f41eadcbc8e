"""The static site: the pages in `web/`, their words in `messages/`, and the data files made here."""
