"""Operation by priority rules, and sizing by particle swarm."""
