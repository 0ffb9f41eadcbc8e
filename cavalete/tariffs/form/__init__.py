"""A case as an Excel form in Portuguese, made from the declarations of its keys and read back by them."""
