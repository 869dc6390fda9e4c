import pytest

from clearday.core.errors import UsageError
from clearday.layouts import formats, get_format
from clearday.layouts.catalogue import read_format

START = """
title = "Fees"
revision = "1"
framing = "fixed"
record_length = 9
sent_by = "firm"
[records.fee]
title = "Fee"
"""


def test_the_record_types_of_each_format():
    assert {name: len(each.details) for name, each in formats().items()} == {
        "cbrs-asset": 2,
        "gcf-752": 12,
        "gcf-754": 8,
        "gsd-137": 17,
        "loanet-input": 1,
        "loanet-output": 1,
        "nscc-03701": 1,
    }


@pytest.mark.parametrize("file_format", formats().values(), ids=formats())
def test_layouts_cover_their_records(file_format):
    is_mro = file_format.framing == "mro"
    expected = (17, 240) if is_mro else (1, file_format.record_length)
    for layout in file_format.details.values():
        for fields in filter(None, (layout.main, layout.overflow)):
            assert (fields[0].start, fields[-1].end) == expected, layout.name
        assert len({column.name for column in layout.columns}) == len(layout.columns)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ('[1, 4, "a", "text"], [6, 9, "b", "text"]', "b should start at byte 5"),
        ('[1, 9, "a", "float"]', "unknown kind"),
        ('[1, 4, "a", "text"], [5, 9, "a", "text"]', "a is named twice"),
    ],
)
def test_a_faulty_layout_is_named(tmp_path, fields, words):
    (tmp_path / "fees.toml").write_text(f"{START}fields = [{fields}]")
    with pytest.raises(ValueError, match=f"fees, record fee: .*{words}"):
        read_format(tmp_path / "fees.toml")


def test_an_unknown_format_lists_the_known():
    with pytest.raises(UsageError, match="gsd-137"):
        get_format("gsd")
