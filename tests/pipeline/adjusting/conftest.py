import pytest

from clearday.ledger import files
from clearday.reports.staged_record import read_record
from tests.support import pipeline
from tests.support.files import make_file


class Ledger:
    """Files and adjustments, published without the marts."""

    def __init__(self, warehouse, folder):
        self.warehouse, self._folder, self._count = warehouse, folder, 0

    def load(self, name, format_name, *records, **options):
        self._count += 1
        (folder := self._folder / str(self._count)).mkdir()
        path = make_file(folder / name, format_name, *records, **options)
        return pipeline.run_without_marts(self.warehouse, path)[0]

    def adjust(self, file_id, number, action, **typed):
        proposal = pipeline.adjust(self.warehouse, file_id, number, action, **typed)
        pipeline.run_without_marts(self.warehouse)
        return proposal

    def file(self, file_id):
        with self.warehouse.connect() as connection:
            return files.get(connection, [file_id])[0]

    def record(self, file_id, number):
        with self.warehouse.connect() as connection:
            return read_record(connection, self.warehouse.catalogue, self.file(file_id), number)

    def statuses(self, file_id, *numbers):
        return [self.record(file_id, number).status for number in numbers]

    def value(self, file_id, number, name):
        return next(one.value for one in self.record(file_id, number).fields if one.name == name)

    def values(self, query):
        return [tuple(row.values()) for row in pipeline.rows(self.warehouse, query)]


@pytest.fixture
def ledger(warehouse, tmp_path):
    return Ledger(warehouse, tmp_path)
