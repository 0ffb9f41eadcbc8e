"""What the studies of efficiency share: the peer group, its panel and its variables."""
