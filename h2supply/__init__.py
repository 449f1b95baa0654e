"""Make hydrogen or buy it: sizes, operation and cost per kg for an industrial site."""
