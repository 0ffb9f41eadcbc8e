"""The one place that lists the subjects: all settings, all tables and all memos."""
