"""report.html: one file that works offline."""

from h2supply.reports.page.render import write_page

__all__ = ["write_page"]
