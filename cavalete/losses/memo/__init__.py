"""The memo that `cavalete explain` and the site fill for a municipality."""
