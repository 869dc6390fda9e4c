"""The steps of a run, and the other work that spans several layers, as plain functions.

A run is `collect`, `load`, `validate`, `build`, `extend` and `report`; `alerts` then notifies. Each
step asks the ledger what is left to do.
"""
