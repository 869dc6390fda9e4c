"""Keeps in the ledger what the marts need of the layouts."""

import json

from clearday.layouts.catalogue import Catalogue
from clearday.warehouse import state
from clearday.warehouse.database import Connection


def sync(connection: Connection, catalogue: Catalogue) -> None:
    """A format that is gone, or has a mistake, keeps its facts: its files are still there."""
    stored = json.loads(state.get(connection, "formats") or "{}")
    wanted = stored | {
        name: {"service": one.service, "same_header": catalogue.with_header_of(name)}
        for name, one in catalogue.formats.items()
    }
    if wanted != stored:
        state.put(connection, "formats", json.dumps(wanted))
