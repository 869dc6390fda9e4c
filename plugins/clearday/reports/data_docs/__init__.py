"""Data Docs: what the edits found in each file, as a page with no value from any record."""

from clearday.reports.data_docs.page import data_docs_page

__all__ = ["data_docs_page"]
