"""What each published table and column on losses means."""
