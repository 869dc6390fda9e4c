"""What is decoded is what staging holds."""

from psycopg.rows import dict_row

from clearday.reading import limits
from clearday.reading.reader import open_file
from clearday.warehouse import staging
from clearday.warehouse.areas import LIVE
from tests.support.files import Verbatim, make_file
from tests.support.forms import SAMPLES

UNDECODABLE = {"trade_date": Verbatim("20261399"), "quantity": Verbatim("MANY")}


def test_every_value_arrives_though_chunks_fill_different_columns(warehouse, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "BATCH_RECORDS", 2)
    files = SAMPLES | {"nscc-03701": [*SAMPLES["nscc-03701"], UNDECODABLE]}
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
