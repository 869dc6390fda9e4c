"""Made-up formats, as a firm would put them in its home."""

from clearday.layouts import Catalogue

FEES = """\
title = "Fees"
revision = "2020"
framing = "fixed"
record_length = 12
sent_by = "firm"
header_signature = 'HFEES'

[records.header]
title = "Header"
id = "H"
constants = {file_id = "FEES"}
fields = [
  [1, 1, "record_id", "code"],
  [2, 5, "file_id", "code"],
  [6, 9, "participant_id", "text"],
  [10, 12, "filler", "filler"],
]

[records.fee]
title = "Fee"
id = "F"
fields = [
  [1, 1, "record_id", "code"],
  [2, 12, "amount", "implied:2"],
]

[records.trailer]
title = "Trailer"
id = "T"
fields = [
  [1, 1, "record_id", "code"],
  [2, 5, "participant_id", "text"],
  [6, 12, "record_count", "int"],
]
"""

BLOTTER = """\
title = "Blotter"
framing = "table"

[records.trade]
columns = [
  ["reference", "text", "Ticket"],
  ["side", "code", "B/S"],
  ["contra_id", "code:4"],
  ["quantity", "int"],
  ["amount", "money", "Net money"],
  ["trade_date", "date"],
  ["price", "decimal"],
]
optional = ["price"]
words = {side = {B = ["Buy"], S = ["Sell"]}}
"""


def put_formats(home, **texts):
    """Saves each text, or bytes, as the format of that name, and gives the home's catalogue."""
    folder = home.extensions / "formats"
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        (folder / f"{name}.toml").write_bytes(text.encode() if isinstance(text, str) else text)
    return Catalogue.of_home(home)


def sound_formats(home, **texts):
    catalogue = put_formats(home, **texts)
    assert catalogue.problems == ()
    return catalogue
