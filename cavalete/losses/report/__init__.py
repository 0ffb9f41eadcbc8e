"""What people read about one water system: its report, its plots and the draft of its file."""
