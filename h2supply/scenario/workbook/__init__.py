"""Scenarios as Excel workbooks."""
