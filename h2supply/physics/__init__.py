"""Pure functions of physics and cost correlations."""
