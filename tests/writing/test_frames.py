"""A pandas or Polars frame gives the file that its values mean, whatever types hold them."""

from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

from clearday.core.errors import UsageError
from clearday.reading.frames import read_frame
from tests.support.files import file_bytes, make_file
from tests.writing.test_outbound import CBRS, LOANET, NSCC, row

# A frame keeps no trailing zero, which a CBRS file shows.
COSTS = {"original_cost": "1200.25", "current_cost": "1200.25"}
HABITS = {
    "as it is": lambda frame: frame,
    "nullable": lambda frame: frame.convert_dtypes(),
    "arrow": lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
    "categorical": lambda frame: frame.astype("category"),
    "objects": lambda frame: frame.astype(object),
    "filtered": lambda frame: frame.set_axis([7] * len(frame)),
    "indexed": lambda frame: frame.set_index(list(frame.columns[-3:])),
    "index kept": lambda frame: frame.set_index(frame.columns[-1], drop=False),
}


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize(
    ("format_name", "records"), [(NSCC, [{}]), (CBRS, ["A", ("T", COSTS)]), (LOANET, [{}])]
)
def test_what_was_read_is_written_again_from_pandas(write, tmp_path, format_name, records, habit):
    path = make_file(tmp_path / "sent.dat", format_name, *records)
    exact = read_frame(path)
    for frame in (exact, exact.cast({pl.Decimal: pl.Float64})):
        assert write(format_name, HABITS[habit](frame.to_pandas())) == path.read_bytes()


def test_a_frame_that_was_saved_as_csv_is_written_again(write, tmp_path):
    path = make_file(tmp_path / "sent.dat", NSCC, {"trade_time": "10:44:34"})
    frame = read_frame(path)
    assert write(NSCC, frame.write_csv()) == path.read_bytes()
    assert write(NSCC, frame.to_pandas().to_csv()) == path.read_bytes()


@pytest.mark.parametrize(
    ("name", "held", "meant"),
    [
        ("commission", [0.1 + 0.2, np.nan], Decimal("0.30")),
        ("commission", np.array([187.23, np.nan], "float32"), Decimal("187.23")),
        ("commission", pd.array([187.23, None], "Float32"), Decimal("187.23")),
        ("commission", pd.array([187.23, None], "float32[pyarrow]"), Decimal("187.23")),
        ("commission", pd.array([np.int64(5), pd.NaT], object), Decimal(5)),
        ("commission", [Decimal("1.5"), Decimal("NaN")], Decimal("1.5")),
        ("xref", [777, np.nan], "777"),
        ("xref", pd.Categorical(["A1", None]), "A1"),
        ("xref", pd.array([10**15 - 1, None], "Int64"), "9" * 15),
        ("trade_date", pd.to_datetime(["2026-12-11", None]), pd.Timestamp("2026-12-11").date()),
    ],
)
def test_a_missing_value_is_blank_and_its_neighbour_exact(write, name, held, meant):
    frame = pd.DataFrame([row(NSCC)] * 2).assign(**{name: held})
    assert write(NSCC, frame) == file_bytes(NSCC, {name: meant}, {name: None})


def test_a_value_that_is_not_what_was_meant_is_refused(write, refusal):
    for name, held, words in [
        ("net_amount", np.array([20_000_001.23], "float32"), "Use float64"),
        ("commission", [1 / 3], "decimal"),
        ("commission", [np.inf], "digits"),
        ("trade_date", pd.to_timedelta(["1 day"]), "not a date"),
        ("xref", [b"A1"], "not text"),
    ]:
        said = refusal(NSCC, pd.DataFrame([row(NSCC)]).assign(**{name: held}))
        assert f"row 2, column {name}" in said
        assert words in said

    narrow = {"commission": pl.Float32}
    small, large = (pl.DataFrame([row(NSCC, commission=n)]).cast(narrow) for n in (1.23, 2e5))
    assert write(NSCC, small) == file_bytes(NSCC, {"commission": Decimal("1.23")})
    assert "Use float64" in refusal(NSCC, large)


def test_what_is_no_frame_is_named(write):
    frame = pd.DataFrame([row(NSCC)])
    for table, words in [
        (frame.iloc[0], "is a Series"),
        ([row(NSCC)], "is a list"),
        (pl.LazyFrame([row(NSCC)]), "is a LazyFrame"),
        (pd.concat({"day": frame}, axis=1), "several levels"),
    ]:
        with pytest.raises(UsageError, match=words):
            write(NSCC, table)
