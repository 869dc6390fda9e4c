import pytest

from clearday.layouts import Catalogue
from clearday.tables.problems import TableError
from clearday.writing.outbound import WriteOptions, outbound_format, write_table
from tests.support.files import DAY


@pytest.fixture
def write(tmp_path):
    def write(format_name, table, **options):
        if isinstance(table, str | bytes):
            content, table = table, tmp_path / "table.csv"
            table.write_bytes(content.encode() if isinstance(content, str) else content)
        out, format = tmp_path / "out", outbound_format(format_name, Catalogue.built_in())
        write.result = write_table(format, table, out, WriteOptions(**options), default_date=DAY)
        return out.read_bytes()

    return write


@pytest.fixture
def refusal(write):
    def refusal(*arguments, **options):
        with pytest.raises(TableError) as raised:
            write(*arguments, **options)
        return str(raised.value)

    return refusal
