"""Hands out a file's rejected records. They may hold customers' accounts, so that is logged."""

from typing import BinaryIO

from clearday.ledger import audit
from clearday.ledger.files import LedgerFile
from clearday.reports.rejected_records import rejected_records
from clearday.reports.workbook import write_workbook
from clearday.warehouse import Warehouse


def write_rejects(warehouse: Warehouse, file: LedgerFile, out: BinaryIO, by: str) -> int:
    """Gives the number of records."""
    with warehouse.one_look() as look, rejected_records(look, warehouse.catalogue, file) as records:
        [count] = write_workbook([("Records", records)], out).values()
    with warehouse.connect() as connection:
        audit.record_files(connection, by, "download", [file.file_id], "Its rejected records.")
    return count
