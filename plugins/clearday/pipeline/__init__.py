"""The steps of a run, as plain functions. Each asks the ledger what is left to do."""
