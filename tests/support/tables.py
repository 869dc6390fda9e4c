"""Rows of cells in each form that a table is saved in."""

import csv
import io
from datetime import date
from html import escape

import openpyxl
import xlwt


def as_delimited(rows, delimiter=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().encode(encoding)


def as_html(rows):
    """With the end tags that HTML lets a writer leave out left out."""
    cells = ("".join(f"<td> {escape(str(c)) if c else '&nbsp;'}\n" for c in row) for row in rows)
    body = "".join(f"<tr>{row}" for row in cells)
    return f"<html><style>td {{color: red}}</style><body><table>{body}</table></html>".encode()


def as_xlsx(*tabs):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for rows in tabs:
        tab = book.create_sheet()
        for row in rows:
            tab.append(row)
    book.save(saved)
    return saved.getvalue()


def as_xls(rows):
    book, saved = xlwt.Workbook(), io.BytesIO()
    tab = book.add_sheet("Sheet")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            shown = "m/d/yy" if isinstance(cell, date) else "General"
            tab.write(number, column, cell, xlwt.easyxf(num_format_str=shown))
    book.save(saved)
    return saved.getvalue()
