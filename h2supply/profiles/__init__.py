"""Time series: read from files, laid on the timeline, or generated."""
