"""The checks that `verify` makes of staging and the marts."""
