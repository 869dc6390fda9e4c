"""Files, their loads and their originals. No other package writes those tables.

`receipts` enters a file, `loads` moves each attempt at it from state to state, `standing` decides
which count, and `publishing` shows that decision to the marts. docs/ledger.md draws it.
"""
