"""Frames the formats whose file is a table: CSV, a workbook or HTML."""
