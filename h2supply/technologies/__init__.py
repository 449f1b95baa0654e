"""One file per technology: its keys and the plant parts it becomes."""
