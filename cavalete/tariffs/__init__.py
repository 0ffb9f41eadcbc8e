"""Tariff reviews: ARSAE-MG's cost of service, ARSESP's price cap, billing and design."""
