"""Valid files of any format, from the few fields that a test cares about.

    make_file(tmp_path / "a.dat", "nscc-03701", {"quantity": 5}, {"cusip": Verbatim("junk")})
    make_file(tmp_path / "b.dat", "gsd-137", ("07", {"xref": "X1"}), "01", day=date(2026, 12, 15))

A record is a layout's name, a dict (for the format's first layout) or a pair of the two. None
blanks a field, and `Verbatim` puts any text in a field of any kind, fillers (`filler_5`) too.
Numbers, dates and times may be given as text: "1.50", "2026-12-14", "10:15:30".
"""

from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path

from clearday import simulation
from clearday.layouts import get_format
from clearday.layouts.catalogue import built_in_files
from clearday.writing.encoding import Envelope, Record, Verbatim, encode_file
from tests.support.tables import as_delimited

__all__ = ["DAY", "OF_BYTES", "Envelope", "Verbatim", "file_bytes", "make_file", "make_record"]

DAY = date(2026, 12, 14)
# Tests of all formats take those of these services. One that is not simulated has only its own.
SIMULATED_SERVICES = {path.parent.name for path in Path(simulation.__file__).parent.glob("*/*.py")}
SIMULATED = {
    path.stem: get_format(path.stem)
    for path in built_in_files()
    if path.parent.name in SIMULATED_SERVICES
}
OF_BYTES = {name: each for name, each in SIMULATED.items() if not each.latest.traits.has_cells}

_MRO = {
    "xref": "X1",
    "transaction_id": "000001-1214",
    "participant_id": "9501",
    "contra_id": "9777",
    "contra_xref": "C1",
    "contra_transaction_id": "000900-1214",
    "previous_xref": "X0",
    "trade_date": "2026-12-14",
    "settlement_date": "2026-12-17",
    "trade_time": "09:30:00",
    "origination": "T",
    "command": "INST",
    "expected_settlement": "N",
    "deleted_tonight": False,
}
_GCF = _MRO | {
    "transaction_type": "REPO",
    "cusip": "371487AL3",
    "repo_rate": "3.6",
    "start_amount": "100000000.00",
    "start_date": "2026-12-14",
    "amount": "100030000.00",
    "locked_in": "L",
    "submitter_id": "9900",
}
_BY_FORMAT = {
    "gsd-137": _MRO
    | {
        "transaction_type": "BUY",
        "cusip": "9128283Q1",
        "quantity": "1000000.00",
        "price_or_rate": "99.5",
        "price_method": "P",
        "amount": "995000.00",
        "report_number": "03",
        "coupon_basis": "A",
        "compared_on_yield": True,
        "compared_on_money": False,
    },
    "gcf-752": _GCF | {"affirmed_by": "SYSTEM", "affirmation_time": "OVERNIGHT"},
    "gcf-754": _GCF
    | {
        "netting_status": "START LEG",
        "amount_sign": "S",
        "clearance_type": "N",
        "use_amount_formatted": False,
        "next_day_position": "100000000.00",
        "next_day_position_sign": "S",
        "forward_position": "100000000.00",
        "forward_position_sign": "S",
        "next_day_tap": "0.00",
        "opening_balance": "0.00",
        "total_funds_obligation": "0.00",
    },
    "nscc-03701": {
        "submitter_id": "0501",
        "description": "TRADE",
        "buyer_id": "0501",
        "seller_id": "0777",
        "stock_or_bond": "S",
        "quantity": 100,
        "price": "187.25",
        "trade_date": "2026-12-14",
        "settlement_date": "2026-12-15",
        "cusip": "037833100",
        "submitter_side": "1",
        "market": "8",
        "currency": "USD",
        "buy_introducing_broker": "ABCD",
        "sell_introducing_broker": "WXYZ",
        "trade_time": "10:15:30",
    },
    "nscc-utc": {
        "trade_report_type": "0",
        "isin": "US0378331005",
        "security_type": "05",
        "quantity": 100,
        "price": "187.25",
        "market": "100",
        "trade_date": "2026-12-14",
        "settlement_date": "2026-12-15",
        "side": "1",
        "clearing_broker": "00000501",
        "contra_clearing_broker": "00000777",
        "account_number": "ACCT123456",
        "netting": "6",
        "currency": "USD",
        "principal_amount": "18725.00",
        "net_amount": "0.00",
        "reject_code": "00",
    },
    "nscc-cts": {
        "report_date": "2026-12-14",
        "cycle": "1",
        "participant_id": "00000501",
        "settlement_date": "2026-12-15",
        "currency": "USD",
        "isin": "US0378331005",
        "market": "100",
        "purchase_count": 1,
        "purchase_quantity": 100,
        "purchase_amount": "18725.00",
        "debit_amount": "18725.00",
        "trade_date": "2026-12-14",
        "order_type": "RO",
    },
    "cbrs-asset": {
        "record_content": "01",
        "transaction_type": "01",
        "control_number": "20263480000001",
        "contra_id": "00000777",
        "contra_firm_type": "NSCPRT",
        "submitter_id": "00000501",
        "submitter_firm_type": "NSCPRT",
        "receiver_account": "RCV4400172",
        "deliverer_account": "DLV9100458",
        "isin_country": "US",
        "cusip": "037833100",
        "asset_description": "COMMON STOCK",
        "asset_category": "EQU",
        "quantity": 100,
        "quantity_sign": "L",
        "initiated_date": "2026-12-14",
        "settlement_date": "2026-12-14",
        "covers_short": False,
        "acats_sequence": 1,
        "acquisition_date": "2021-03-15",
        "currency": "USD",
        "original_cost": "1200.50",
        "current_cost": "1200.50",
    },
}
_BY_FORMAT["loanet-input"] = _BY_FORMAT["loanet-output"] = {
    "participant_id": "00000501",
    "contra_id": "00000777",
    "borrow_or_loan": "L",
    "xref": "L1",
    "cusip": "037833100",
    "quantity": 1000,
    "amount": "191000.00",
    "rebate_rate": "4.125",
    "collateral_type": "C",
    "delivery_date": "2026-12-07",
    "comparison_result": "M",
    "internal_account": "ACCT123456",
    "margin_percent": 102,
    "rounding_direction": "U",
    "rounding_factor": 1,
    "marks_include_interest": False,
    "mark_eligible": True,
    "dividend_rate": 100,
    "income_tracking": True,
    "occ_hedge": False,
}
_BY_FORMAT["gsd-1017"] = _BY_FORMAT["gsd-137"]
_BY_FORMAT["gsd-1018"] = _BY_FORMAT["gsd-1019"] = _BY_FORMAT["gsd-137"] | {
    "netting_status": "TRADE",
    "quantity_sign": "L",
    "clearance_type": "N",
    "clearance_method": "C",
    "total_funds_obligation": "0.00",
}
_BY_FORMAT["cbrs-output"] = _BY_FORMAT["cbrs-asset"] | {
    "distribution_side": "B",
    "cost_basis_control_number": "2026348CB00000001",
    "processing_date": "2026-12-14",
    "distribution_firm_id": "00000501",
    "distribution_firm_type": "NSCPRT",
    "system_action": "1",
}
_BY_FORMAT["book-trades"] = _BY_FORMAT["gsd-137"] | {
    "service": "GSD",
    "reference": "X1",
    "side": "Buy",
    "participant_id": None,
}
_BY_LAYOUT = {
    "gsd_1017__03": {"command": "CAN"},
    "gsd_1017__09": {"cusip_error": True},
    "gsd_1019__25": {"coupon_basis": "F"},
    "gsd_137__03": {"command": "CAN"},
    "gsd_137__09": {"cusip_error": True},
    "gcf_752__03": {"command": "CAN"},
    "gcf_752__09": {"cusip_error": True},
    "gcf_752__34": {"command": "MFY", "cusip_error": True, "continuation": "1"},
}
_FROM_TEXT = {"numeric": Decimal, "bigint": int, "date": date.fromisoformat}
_FROM_TEXT |= {"time": time.fromisoformat, "timestamp": datetime.fromisoformat}


def make_record(format_name, record):
    """A valid record with some fields overridden; `print_image` counts as a field."""
    details = get_format(format_name).details
    if isinstance(record, dict):
        record = next(iter(details)), record
    name, overrides = (record, {}) if isinstance(record, str) else record
    layout = details[name]
    usual = _BY_FORMAT.get(format_name, {})
    values = {key: value for key, value in usual.items() if key in layout.fields}
    values |= _BY_LAYOUT.get(layout.table_name, {}) | overrides
    print_image = values.pop("print_image", "")
    return Record(layout, _typed(layout, values), print_image)


def file_bytes(format_name, *records, day=DAY, header=None, trailer=None, envelope=None):
    """`day` dates the header alone; `header` and `trailer` override fields of those records."""
    format = get_format(format_name).latest
    if format.traits.has_cells:
        return _table(format, records)
    pieces = encode_file(
        format,
        (make_record(format_name, record) for record in records),
        header=format.header and _typed(format.header, _usual_header(format, day) | (header or {})),
        trailer=trailer,
        envelope=envelope,
    )
    return b"".join(pieces)


def make_file(path, format_name, *records, **options):
    """Writes `file_bytes` to a path, and gives the path."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(file_bytes(format_name, *records, **options))
    return path


def _usual_header(format, day):
    if format.framing == "mro":
        return {"participant_id": "9501", "created_at": datetime.combine(day, time(17, 5, 15))}
    fields = format.header.fields
    usual = {format.header.date_field: day, "compare_zone": "3"}
    if participant := fields.get("participant_id"):
        usual["participant_id"] = "501".zfill(participant.end - participant.start + 1)
    return {name: value for name, value in usual.items() if name in fields}


def _table(format, records):
    """Cells are written as they are given, and a column only if some row has it."""
    [layout] = format.details.values()
    given = [record[1] if isinstance(record, tuple) else record for record in records]
    rows = [_BY_FORMAT.get(format.format_name, {}) | record for record in given]
    filled = {name for row in rows for name in row if row[name]}
    names = [field.name for field in layout.main if not field.is_optional or field.name in filled]
    return as_delimited([names, *([row.get(name) for name in names] for row in rows)])


def _typed(layout, values):
    def typed(name, value):
        convert = _FROM_TEXT.get(layout.fields[name].column_type)
        return convert(value) if convert and type(value) is str else value

    return {name: typed(name, value) for name, value in values.items()}
