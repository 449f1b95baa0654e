"""What the user wrote: read, overridden and validated."""
