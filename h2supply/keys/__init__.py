"""The kinds of value a scenario key can take, each declared with its unit and description."""
