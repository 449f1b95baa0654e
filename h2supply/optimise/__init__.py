"""Least-cost sizes and operation, through oemof.solph and a solver."""
