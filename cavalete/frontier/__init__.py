"""The DEA engine, which knows no subject."""
