"""The studies, as pure functions."""
