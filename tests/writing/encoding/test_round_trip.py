"""Writing then reading is the identity, for every layout."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from random import Random

import pytest

from clearday.layouts import formats
from clearday.reading.model import ReadOptions
from clearday.reading.reader import open_file
from clearday.writing.encoding import Record, encode_file
from tests.support.files import OF_BYTES

CHARACTERS = [chr(code) for code in range(0x20, 0x7F)] + list("   éñÜ")
TELLS_THE_FORMAT = {"record_length": 1000, "record_content": "01"}
LAYOUTS = [layout for format in OF_BYTES.values() for layout in format.details.values()]


def number(random, digits, scale):
    """Often the least or the most that fits."""
    most = 10**digits - 1
    units = random.choice([0, 1, most, random.randint(0, most), random.randint(0, min(most, 999))])
    return Decimal(units).scaleb(-scale)


def any_value(random, field):
    match field.kind:
        case "flag":
            return field.name.endswith(("_modified", "_error")) or random.random() < 0.5
        case "int" | "implied":
            return number(random, field.width, field.scale)
        case "money" | "typed_money":
            return number(random, 14, 2)
        case "money_or_cents":
            return number(random, field.width, 2)
        case "point_decimal":
            return number(random, field.width - 1, field.scale)
        case "comma_decimal":
            return number(random, field.width - 1, random.randint(0, 9))
        case "decimal":
            digits = field.width - 3
            return random.choice((1, -1)) * number(
                random, digits, random.randint(0, min(8, digits))
            )
        case "time_hms":
            return time(random.randrange(24), random.randrange(60), random.randrange(60))
        case "date_ymd" | "date_mdy" | "date_mdy_slash":
            return date(1901, 1, 1) + timedelta(days=random.randrange(70_000))
    size = random.choice((field.width, random.randint(1, field.width)))
    return "".join(random.choices(CHARACTERS, k=size)).strip() or None


def any_record(random, layout):
    share_filled = random.choice((0.3, 0.8, 1))
    values = {
        name: any_value(random, field) if random.random() < share_filled else None
        for name, field in layout.fields.items()
        if field.column_type and name not in (layout.id_field, "continuation")
    }
    values |= {name: value for name, value in TELLS_THE_FORMAT.items() if name in values}
    has_image = layout.framing == "mro" and formats()[layout.format_name].latest.record_length > 240
    size = random.choice((0, 30, 1808, 1809, 1808 + 2032, 5000)) if has_image else 0
    print_image = "".join(random.choices("AB1 \t\r\n\f", k=size - 1)) + "." * bool(size)
    return Record(layout, values, print_image)


def any_header(random, format):
    if format.framing == "mro":
        moment = datetime(2005, 1, 1) + timedelta(milliseconds=100 * random.randrange(10**10))
        return {"participant_id": f"{random.randrange(10**4):04}", "created_at": moment}
    if not format.header:
        return {}
    if (name := format.header.date_field) != "file_date":
        return {name: any_value(random, format.header.fields[name])}
    return {
        "participant_id": f"{random.randrange(10**8):08}",
        "file_date": any_value(random, format.header.fields["file_date"]),
        "compare_zone": random.choice("1234"),
    }


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.table_name)
def test_what_is_written_is_read_back(layout, tmp_path):
    random, format = Random(layout.table_name), formats()[layout.format_name].latest
    records = [any_record(random, layout) for _ in range(60)]
    header = any_header(random, format)
    path = tmp_path / "file"
    path.write_bytes(b"".join(encode_file(format, records, header=header)))

    with open_file(path, ReadOptions(format=layout.format_name)) as reader:
        rows = [row for chunk in reader.chunks() for row in chunk.frame.to_dicts()]

    assert {name: reader.header[name] for name in header} == header
    for record, row in zip(records, rows, strict=True):
        assert {name: row[name] for name in record.values} == record.values
        assert (row.get("print_image") or "") == record.print_image
        assert row["undecodable"] is None
