"""`python -m clearday`."""

from clearday.cli.main import main

main()
