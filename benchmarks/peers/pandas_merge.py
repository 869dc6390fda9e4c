"""A reconciliation as a notebook does it: two clean CSV files, merged on the reference."""

from pathlib import Path

import pandas as pd

_TERMS = ["side", "cusip", "quantity", "amount", "trade_date", "settlement_date", "contra_id"]


def count_breaks(book: Path, house: Path) -> int:
    ours, theirs = (pd.read_csv(path, dtype={"cusip": str}) for path in (book, house))
    both = ours.merge(theirs, "outer", on=["service", "reference"], suffixes=("", "_theirs"))
    differs = [both[term] != both[f"{term}_theirs"] for term in _TERMS]
    return int(pd.concat(differs, axis=1).any(axis=1).sum())
