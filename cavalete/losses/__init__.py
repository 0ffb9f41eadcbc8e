"""The economic level of water losses (ProEESA 2021)."""
