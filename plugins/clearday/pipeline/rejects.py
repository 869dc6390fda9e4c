"""Hands out a file's rejected records. They may hold customers' accounts, so that is logged."""

from typing import BinaryIO, NamedTuple

from clearday.core.errors import UsageError
from clearday.ledger import audit
from clearday.ledger.files import LedgerFile
from clearday.quality.edits.rulebook import Rulebook
from clearday.reports.rejected_records import rejected_records, why_no_rejects
from clearday.reports.result import Result
from clearday.reports.taken_records import taken_records
from clearday.reports.workbook import write_workbook
from clearday.warehouse import Warehouse

LEFT_OUT = "Left out"


class Handed(NamedTuple):
    records: int
    left_out: int
    """Those that the clearing house has."""


def write_rejects(warehouse: Warehouse, file: LedgerFile, out: BinaryIO, by: str) -> Handed:
    if why_not := why_no_rejects(warehouse.catalogue, file):
        raise UsageError(why_not)
    rulebook = Rulebook.of_home(warehouse.home, warehouse.catalogue)
    with warehouse.one_look() as look:
        taken = taken_records(look, file)
        reasons = Result(["record_number", "why_not_to_send_it_again"], taken.items())
        with rejected_records(look, rulebook, file, taken) as records:
            sheets = [("Records", records), *[(LEFT_OUT, reasons)] * bool(taken)]
            counts = write_workbook(sheets, out)
    with warehouse.connect() as connection:
        audit.record_files(connection, by, "download", [file.file_id], "Its rejected records.")
    return Handed(counts["Records"], len(taken))
