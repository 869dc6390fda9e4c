import csv
import io
import json

import openpyxl
import pytest

from clearday.cli.display.query_result import write_table
from clearday.core.resources import mart_names
from clearday.reports.result import Result


def test_jsonl_is_exact(warehouse, clearday):
    query = """
        select 12345678901234567.80 as a, 0.1::float8 as a, 1e-7 as a_2, count(*) as count,
            date '2026-12-14' as day, 'infinity'::date as never, null as blank, true as flag,
            timestamptz '2026-12-14 22:05Z' as moment, interval '1 month 2 days' as span,
            array[1.50, null] as list, array[interval '1 month'] as spans,
            '{"cents": 0.10}'::json as object, '\\x00ff'::bytea as bytes
    """
    assert json.loads(clearday("sql", query, "--to", "jsonl").stdout) == {
        "a": "12345678901234567.80",
        "a_3": "0.1",
        "a_2": "0.0000001",
        "count": 1,
        "day": "2026-12-14",
        "never": "infinity",
        "blank": None,
        "flag": True,
        "moment": "2026-12-14T17:05:00-05:00",
        "span": "P1M2D",
        "list": ["1.50", None],
        "spans": ["P1M"],
        "object": {"cents": "0.10"},
        "bytes": "\\x00ff",
    }


def test_csv_guards_text_but_not_numbers(warehouse, clearday, tmp_path):
    query = """select '=1+1' as "@a", -1.50 as b, '-1' as c, E'é,"\\n' as d, null as e"""
    clearday("sql", query, "-o", tmp_path / "out.CSV")
    with (tmp_path / "out.CSV").open(newline="", encoding="utf-8") as file:
        assert list(csv.reader(file)) == [
            ["'@a", "b", "c", "d", "e"],
            ["'=1+1", "-1.50", "'-1", 'é,"\n', ""],
        ]


def test_xlsx_is_chosen_by_the_suffix(warehouse, clearday, tmp_path):
    clearday("sql", "-- one firm\nselect '0501' as id, 1.5 as amount", "-o", tmp_path / "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert list(sheet.values) == [("id", "amount"), ("0501", 1.5)]


def test_a_table_shows_control_characters_of_a_query_from_a_windows_file(warehouse, clearday):
    saved = "\ufeffselect E'\\x1b[2J' as name,\r\n 1.50 as amount\r\n"
    assert clearday("sql", "-", input=saved).stdout.splitlines() == [
        "name     amount",
        "───────  ──────",
        "\\x1b[2J    1.50",
        "(1 row)",
    ]


def test_a_row_too_wide_for_the_terminal_is_a_block(monkeypatch):
    class Terminal(io.BytesIO):
        def isatty(self):
            return True

    monkeypatch.setenv("COLUMNS", "20")
    write_table(Result(["id", "note"], [[1, "x" * 30]]), out := Terminal())
    assert out.getvalue().decode().splitlines()[1:] == ["id    1", "note  " + "x" * 30]


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ("select file_nme from fct_files", 'meant to reference the column "fct_files.file_name"'),
        ("select 1 / (9000 - generate_series(1, 9000))", "Division by zero."),
    ],
)
def test_a_mistake_is_one_line_and_leaves_the_output_alone(demo, clearday, tmp_path, query, said):
    (out := tmp_path / "out.csv").write_text("yesterday's")
    [line] = clearday("sql", query, "-o", out, exit_code=2).stderr.splitlines()
    assert said in line
    assert [file.read_text() for file in tmp_path.iterdir()] == ["yesterday's"]


def test_with_no_query_it_lists_the_marts(demo, clearday):
    listed = csv.DictReader(io.StringIO(clearday("sql", "--to", "csv").stdout))
    assert [row["mart"] for row in listed if row["holds"]] == mart_names()
