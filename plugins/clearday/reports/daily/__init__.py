"""The day as one self-contained HTML page."""

from clearday.reports.daily.page import daily_page

__all__ = ["daily_page"]
