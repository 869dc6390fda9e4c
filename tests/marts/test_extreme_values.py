"""No value that a file can hold stops a run, or any command that shows it."""

import random
from datetime import UTC, date, datetime, time

import pytest
from typer.testing import CliRunner

from clearday.alerts import notify
from clearday.cli.main import build_app
from clearday.core.resources import mart_names
from clearday.pipeline.collect import Arrival, receive
from clearday.pipeline.report import refresh_report
from clearday.quality.edits.rulebook import Rulebook
from clearday.settings import Settings
from tests.support.files import DAY, SIMULATED, Verbatim, make_file
from tests.support.marts import SIMULATED_MARTS
from tests.support.pipeline import rows, run

pytestmark = pytest.mark.with_marts

STRUCTURAL = {"record_id", "continuation"}
REQUEST = {"record_content": "04", "submitter_id": "00000777", "contra_id": "00000501"}


def test_a_request_that_settles_on_the_last_day_has_no_deadline(warehouse, clearday, tmp_path):
    requests = [
        {"control_number": "20263480000001", "settlement_date": date.max},
        {"control_number": "20263480000002", "settlement_date": date.max}
        | {"quantity": Verbatim("junk")},
        {"control_number": "20263480000003", "settlement_date": date(9999, 12, 16)},
    ]
    make_file(tmp_path / "cbrs_20261214.dat", "cbrs-asset", *(REQUEST | r for r in requests))
    make_file(tmp_path / "loans.dat", "loanet-input", {"term_date": date.max}, day=date(2001, 1, 2))

    run(warehouse, tmp_path)
    assert refresh_report(warehouse)
    notify(warehouse, Settings(), None, {})
    assert not rows(warehouse, "select detail from ledger.alerts where kind = 'failed_step'")
    for command in "status", "report":
        clearday(command)

    query = "select deadline from marts.fct_action_items order by reference"
    assert [item["deadline"] for item in rows(warehouse, query)] == [None, None, date.max]
    query = "select is_late from marts.fct_cost_basis_transfers"
    assert rows(warehouse, query) == [{"is_late": False}] * 2
    query = "select accrues_until from marts.fct_loan_contracts"
    assert rows(warehouse, query) == [{"accrues_until": date(2001, 1, 3)}]


def long_text(length, seed=0):
    """Of four bytes a character, and random, so that PostgreSQL cannot compress it."""
    return "".join(map(chr, random.Random(seed).choices(range(0x20000, 0x2A000), k=length)))


def test_long_text_in_one_file_holds_up_no_other(warehouse, tmp_path):
    book = [
        {"reference": long_text(3000)},
        {"reference": long_text(255, 1), "contra_id": long_text(255, 2)},
        {"reference": "X2", "contra_id": long_text(3000)},
        {"reference": "X3", "participant_id": long_text(3000), "cusip": long_text(3000)},
    ]
    path = make_file(tmp_path / "book_20261214.csv", "book-trades", *book)
    (junk := tmp_path / "junk").write_text("No format has this.")
    for middle in "ab":
        name = f"{long_text(1500)}{middle}{long_text(1500)}_20261214.dat"
        arrival = Arrival(path=junk, file_name=name, source=name, modified_at=datetime.now(UTC))
        receive(warehouse, [arrival])
    run(warehouse, path)

    run(warehouse, make_file(tmp_path / "gsd.dat", "gsd-1017", "01"))

    notify(warehouse, Settings(), None, {})
    assert rows(warehouse, "select xref from marts.fct_trades") == [{"xref": "X1"}]
    query = "select status, records_rejected, business_date from marts.fct_files order by file_id"
    assert [tuple(file.values()) for file in rows(warehouse, query)] == [
        *[("refused", 0, DAY)] * 2,
        ("loaded", 3, DAY),
        ("loaded", 0, DAY),
    ]


CELLS = {
    "text": ["0", "9" * 300, long_text(255), long_text(3000)],
    "numeric": ["9" * 18 + ".99", "-0", "0.01", "0." + "0" * 19 + "1"],
    "date": ["1900-01-01", "2099-12-31"],
}


def extremes(field):
    """The largest, the smallest and the oddest that it can hold."""
    width = field.width
    if field.is_cell:
        return [*CELLS[field.column_type], "=%s'\"\\{{<é[/]\t", None]
    match field.kind:
        case "date_ymd" | "date_mdy" | "date_mdy_slash":
            return [date.min, date.max, date(9999, 12, 1), None]
        case "time_hms":
            return [time.min, time(23, 59, 59), None]
        case "int" | "implied":
            texts = ["9" * width, "0" * width, "1".zfill(width)]
        case "money":
            texts = ["9" * (width - 3) + ".99", "0.00", "0.01"]
        case "money_or_cents" | "typed_money":
            texts = ["9" * width, "9" * (width - 1) + ".", "0", ".01"]
        case "point_decimal":
            whole = width - field.scale - 1
            texts = [f"{digit * whole}.{digit * field.scale}" for digit in "90"]
        case "decimal" | "comma_decimal":
            mark = "." if field.kind == "decimal" else ","
            texts = ["9" * width, "-" + "9" * (width - 1), mark + "1".zfill(width - 1), "0"]
        case _:
            texts = ["9" * width, "9" * (width - 3) + ".99", ("=%s'\"\\{{<é[/]" * width)]
    return [*(Verbatim(text[:width]) for text in texts), None]


def extreme_records(format_, chance):
    """Each extreme of each field in a valid record, then records that have several."""
    details = list(format_.details.values())
    for layout in details:
        fields = [f for f in layout.fields.values() if f.column_type and f.name not in STRUCTURAL]
        spoilt = [{field.name: value} for field in fields for value in extremes(field)]
        for _ in range(30):
            some = chance.sample(fields, min(len(fields), chance.randint(2, 6)))
            spoilt.append({field.name: chance.choice(extremes(field)) for field in some})
        for values in spoilt:
            number = chance.randrange(400)
            keys = {
                "transaction_id": f"{number:06}-1214",
                "xref": f"R{chance.randrange(10**6) if format_.snapshot else number}",
                "control_number": f"2026348{number:07}" if "cbrs" in format_.name else None,
                "reference": f"R{number}",
                "client_order_id": f"R{number}",
                "record_content": chance.choice(["01", "01", "02", "03", "04"]),
                "comparison_result": chance.choice("MWT"),
                "trade_type": chance.choice([None, None, "C"]),
            }
            keys = {name: key for name, key in keys.items() if name in layout.fields}
            if format_.name != "cbrs-asset":
                yield layout.name, keys | values
            elif layout.name == "T":
                keys["record_content"] = "01"
                yield from [("A", keys), ("T", keys | values)]
            else:
                yield "A", keys | values
                if keys["record_content"] in ("01", "02"):
                    shared = {k: v for k, v in values.items() if k in format_.details["T"].fields}
                    yield "T", keys | shared


def relaxed():
    """A user may let any record through."""
    rules = {edit.id for edit in Rulebook.built_in().edits if edit.outcome == "reject"}
    rules -= {edit.id for edit in Rulebook.built_in().edits if edit.falls_with}
    overrides = [{"rule": rule, "outcome": "warn", "reason": "to test"} for rule in sorted(rules)]
    return Settings(rules=overrides)


@pytest.mark.parametrize("settings", [Settings(), relaxed()], ids=["edits", "edits relaxed"])
def test_extreme_values_of_every_field(warehouse, tmp_path, settings):
    chance = random.Random(3)
    for name, format_ in SIMULATED.items():
        records = list(extreme_records(format_, chance))
        for part in range(0, len(records), 900):  # rejects past a thousand are not listed
            path = tmp_path / "in" / f"{name}_{DAY}_{part}"
            header = {"participant_id": f"{part + 1:04}"} if format_.framing == "mro" else None
            make_file(path, name, *records[part : part + 900], header=header)

    run(warehouse, tmp_path / "in", settings=settings)

    assert_all_can_be_shown(warehouse, settings, tmp_path, chance)
    empty = [mart for mart in SIMULATED_MARTS if not rows(warehouse, f"table marts.{mart} limit 1")]
    empty = [mart for mart in empty if mart != "fct_gsd_fails"]  # an open one is only by chance
    assert empty == ["fct_adjustments", "fct_audit_log", "fct_item_closings", "fct_mended_files"]


def test_extreme_dates_of_files(warehouse, tmp_path):
    settings = Settings(allow_future_files=True, previous_day_before="06:00", feeds={"all": {}})
    chance = random.Random(3)
    for day in date(1000, 1, 1), date.max:
        for name, format_ in SIMULATED.items():
            records = chance.sample(list(extreme_records(format_, chance)), 60)
            header = {"created_at": datetime.combine(day, time(3 if day < DAY else 23))}
            path = tmp_path / str(day) / name
            is_mro = format_.framing == "mro"
            make_file(path, name, *records, day=day, header=header if is_mro else None)

        run(warehouse, tmp_path / str(day), settings=settings, fallback_date=day)

        assert_all_can_be_shown(warehouse, settings, tmp_path, chance)


def assert_all_can_be_shown(warehouse, settings, folder, chance):
    assert not rows(
        warehouse, "select * from marts.fct_files where status in ('failed', 'refused')"
    )
    for mart in mart_names():
        rows(warehouse, f"table marts.{mart}")  # Python has no year 0 or 10000
    assert refresh_report(warehouse)
    notify(warehouse, settings, None, {})
    assert not rows(warehouse, "select detail from ledger.alerts where kind = 'failed_step'")

    items = rows(warehouse, "select * from marts.fct_action_items order by action_item_id")
    assert len({item["action_item_id"] for item in items}) == len(items)
    trades = rows(warehouse, "select * from marts.fct_trades order by trade_id")
    days = [str(row["day"]) for row in rows(warehouse, DAYS)]
    commands = [["status"], ["status", "--json"], ["export", "-o", folder / "items.xlsx"]]
    for day in days:
        commands += [["status", "--date", day], ["report", "--date", day, "-o", folder / "a.html"]]
    for mart in mart_names():
        commands += [["sql", f"table {mart}", "--to", "csv"]]
        commands += [["sql", f"table {mart} limit 20"]]
    for trade in chance.sample(trades, min(len(trades), 25)):
        commands += [["trade", "--", trade["transaction_id"]]]
    located = [item for item in items if item["record_number"]]
    for item in chance.sample(located, min(len(located), 25)):
        commands += [["record", item["file_id"], item["record_number"]]]
    app = build_app()
    for command in commands:
        result = CliRunner().invoke(app, list(map(str, command)), catch_exceptions=False)
        assert result.exit_code == 0, (command, result.output)


DAYS = "select distinct business_date as day from marts.fct_files"
