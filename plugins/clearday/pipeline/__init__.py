"""The steps of a run as plain functions, and what people ask of a warehouse between runs.

A run is `collect`, `load`, `validate`, `build`, `extend` and `report`; `alerts` then notifies. Each
step asks the ledger what is left to do.
"""
