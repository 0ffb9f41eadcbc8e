"""The files that users give the loss model, and the draft of one."""
