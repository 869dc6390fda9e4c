"""The third step: the edits run, and only then may the marts see a file."""

from clearday.core import progress
from clearday.core.text import counted
from clearday.ledger import files as ledger
from clearday.settings import Settings
from clearday.warehouse import Warehouse
from clearday.warehouse.areas import LIVE


def validate_pending(warehouse: Warehouse, settings: Settings) -> int:
    """Validates every file that waits for it, and gives their number."""
    with warehouse.lock("write") as connection:
        files = ledger.waiting_for(connection, "validate")
        if not files:
            return 0
        records = sum(file.records_read for file in files)
        progress.report(f"Applying the edits to {counted(records, 'record')}")

        # Slow to import, and most polls bring nothing.
        from clearday.ledger.repeats import record_repeats
        from clearday.quality.validation import validate

        file_ids = [file.file_id for file in files]
        with connection.transaction():
            validate(warehouse, connection, settings, LIVE, file_ids)
            for file in files:
                record_repeats(connection, file)
            ledger.update(connection, LIVE, file_ids, {"step": "done"})
            ledger.settle_statuses(connection)
    return len(files)
