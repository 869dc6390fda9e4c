"""What is decoded is what staging holds."""

import pytest
from psycopg.rows import dict_row

from clearday.reading import limits
from clearday.reading.reader import open_file
from clearday.warehouse import copy_forms, staging
from clearday.warehouse.areas import LIVE
from tests.support.files import Verbatim, make_file
from tests.support.forms import SAMPLES

UNDECODABLE = {"trade_date": Verbatim("20261399"), "quantity": Verbatim("MANY")}
AWKWARD = ('"', 'A,"B"', "\\.", "\\N", "NULL", "{A}", "É")


@pytest.mark.parametrize("has_pgpq", sorted({False, copy_forms.HAS_PGPQ}))
def test_every_value_arrives_though_chunks_fill_different_columns(
    warehouse, tmp_path, monkeypatch, has_pgpq
):
    monkeypatch.setattr(copy_forms, "HAS_PGPQ", has_pgpq)
    monkeypatch.setattr(limits, "BATCH_RECORDS", 2)
    files = SAMPLES | {
        "nscc-03701": [*SAMPLES["nscc-03701"], UNDECODABLE, *({"xref": text} for text in AWKWARD)],
        "gsd-137": [*SAMPLES["gsd-137"], ("01", {"print_image": 'A\r\n\\.\r\n"B",\n'})],
    }
    with warehouse.connect() as connection:
        for name, records in files.items():
            make_file(tmp_path / name, name, *records)
            with open_file(tmp_path / name) as opened:
                chunks = list(opened.chunks())
            assert staging.copy_chunks(connection, LIVE, 7, iter(chunks)).total() == len(records)
            for chunk in chunks:
                query = f"select * from staging.{chunk.layout.table_name}"
                staged = connection.cursor(row_factory=dict_row).execute(query).fetchall()
                for row in chunk.frame.iter_rows(named=True):
                    assert row | {"load_id": 7, "is_rejected": False} in staged
