"""The rows of a Polars or pandas frame, as cells of Python's own types."""

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

import polars as pl

from clearday.core.errors import UsageError
from clearday.tables.sheets import TOO_COARSE, Cell, Sheet

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

Frame: TypeAlias = "pl.DataFrame | pd.DataFrame"

_CENTS_KEPT_BELOW = {2: 2**4, 4: 2**17}
"""By a float's bytes, if it has fewer than Python's."""


def frame_sheet(frame: Frame) -> Sheet:
    if isinstance(frame, pl.DataFrame):
        return Sheet(partial(_polars_rows, frame))
    # pandas is slow to import, and whoever has a frame of it has done so.
    if "pandas" in sys.modules and isinstance(frame, sys.modules["pandas"].DataFrame):
        if frame.columns.nlevels > 1:
            raise UsageError("The frame's columns have several levels. Give each one name.")
        return Sheet(partial(_pandas_rows, frame))
    raise UsageError(
        f"The table is a {type(frame).__name__}. Give a Polars or pandas DataFrame, or a path."
    )


def _polars_rows(frame: pl.DataFrame) -> Iterator[Sequence[Cell]]:
    yield frame.columns
    narrow = frame.select(pl.col(pl.Float16, pl.Float32)).columns
    exact = (pl.Series(name, map(_number, frame[name].to_numpy()), pl.Object) for name in narrow)
    yield from frame.fill_nan(None).with_columns(exact).iter_rows()


def _pandas_rows(frame: "pd.DataFrame") -> Iterator[Sequence[Cell]]:
    """A level of the index is a column too, if it has a name that no column has."""
    levels = map(frame.index.get_level_values, range(frame.index.nlevels))
    columns = [level for level in levels if level.name is not None and level.name not in frame]
    columns += [column for _, column in frame.items()]
    yield [column.name for column in columns]
    yield from zip(*map(_pandas_cells, columns), strict=True)


def _pandas_cells(column: "pd.Series | pd.Index") -> Iterator[Cell]:
    import numpy as np
    import pandas as pd

    # Through NumPy, since iterating would widen a narrow float, and hide what it has lost.
    is_float = getattr(column.dtype, "categories", column).dtype.kind == "f"
    for value, is_missing in zip(
        column.to_numpy(na_value=np.nan) if is_float else column, column.isna(), strict=True
    ):
        match value:
            case _ if is_missing:
                yield None
            case np.floating():
                yield _number(value)
            case np.datetime64():
                yield pd.Timestamp(value)
            case pd.Timedelta() | np.timedelta64():
                yield pd.Timedelta(value).to_pytimedelta()
            case np.generic() | np.ndarray():
                yield value.tolist()
            case _:
                yield value


def _number(value: "np.floating") -> Cell:
    """187.23 for the 187.22999572753906 of a float32."""
    if value != value:
        return None
    limit = _CENTS_KEPT_BELOW.get(value.itemsize)
    return TOO_COARSE if limit and abs(float(value)) >= limit else float(str(value))
