"""Holds a stored release against the same release computed again, for `cavalete verify`."""
