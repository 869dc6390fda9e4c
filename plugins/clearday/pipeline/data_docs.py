"""Keeps the home's Data Docs true, at the cost of one page however many files came."""

from importlib import metadata
from pathlib import Path

from clearday.core.home import write_atomically
from clearday.warehouse import Warehouse

_FOLDER = "data_docs"
_MOST = 100
"""Files of each result, on the page that nobody has asked for."""
_OUTDATED = ("all.html", "file-*.html", "*__*.html", "*__*.json")
"""What was asked for, and the pages that an earlier release kept for each record type."""


def refresh_data_docs(warehouse: Warehouse) -> None:
    """Writes only if the page would differ. It ends with what it was made from."""
    folder = warehouse.home.folder(_FOLDER)
    index = folder / "index.html"
    with warehouse.home.lock(_FOLDER), warehouse.one_look() as connection:
        sources = [*(connection.execute(_SOURCES).fetchone() or ()), metadata.version("clearday")]
        stamp = f"<!-- {' '.join(map(str, sources))} -->\n".encode()
        if index.exists() and index.read_bytes().endswith(stamp):
            return
        from clearday.reports.data_docs import data_docs_page  # most polls never need Jinja

        for path in [path for pattern in _OUTDATED for path in folder.glob(pattern)]:
            path.unlink()
        write_atomically(index, data_docs_page(connection, most=_MOST).encode() + stamp)


def keep_asked_for(warehouse: Warehouse, page: bytes, file_id: int | None) -> Path:
    """Until the next build or the next day, which may outdate it."""
    name = f"file-{file_id}.html" if file_id else "all.html"
    path = warehouse.home.folder(_FOLDER) / name
    write_atomically(path, page)
    return path


_SOURCES = """
    select
        current_date,
        (select max(build_id) from ledger.builds where status = 'succeeded'),
        (select count(*) from ledger.waiting_files)
"""
