"""Results as workbook, JSON and page. Reports only display."""
