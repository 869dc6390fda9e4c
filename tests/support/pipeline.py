"""The DAG's steps, called without Airflow."""

from psycopg.rows import dict_row

from clearday.ledger import actions, files
from clearday.settings import Settings


def collect(warehouse, *paths, settings=None, fallback_date=None):
    """Gives the files' ids."""
    from clearday.pipeline.collect import collect_paths

    collected = collect_paths(warehouse, settings or Settings(), paths, fallback_date=fallback_date)
    assert not collected.left_out
    return list(collected.file_ids.values())


def stage(warehouse, *paths, settings=None, fallback_date=None):
    """Collects, loads and validates files and folders; gives the files' ids."""
    from clearday.pipeline.load import load_pending
    from clearday.pipeline.validate import validate_pending

    settings = settings or Settings()
    file_ids = collect(warehouse, *paths, settings=settings, fallback_date=fallback_date)
    load_pending(warehouse, settings)
    validate_pending(warehouse, settings)
    return file_ids


def run(warehouse, *paths, settings=None, fallback_date=None):
    """Stages files, then publishes them and builds the marts."""
    from clearday.pipeline.build import build

    file_ids = stage(warehouse, *paths, settings=settings, fallback_date=fallback_date)
    build(warehouse, settings or Settings())
    return file_ids


def run_without_marts(warehouse, *paths, settings=None, fallback_date=None):
    """As `run`, for tests of the ledger, which need not wait for dbt."""
    file_ids = stage(warehouse, *paths, settings=settings, fallback_date=fallback_date)
    publish(warehouse, settings)
    return file_ids


def publish(warehouse, settings=None):
    from clearday.ledger import builds, publishing
    from clearday.ledger.sweeping import sweep

    with warehouse.connect() as connection:
        changes = publishing.pending_changes(
            connection, settings or Settings(), warehouse.catalogue
        )
        if changes.standings:
            publishing.publish(connection, changes)
            builds.succeed(connection, builds.start(connection), False, len(changes.standings), [])
            # Any marts can still be read, and the next build is a full one.
            connection.execute(
                "update ledger.state set value = '{}' where name = 'marts' and value <> ''"
            )
        sweep(connection)


def withdraw(warehouse, file_ids, reason="sent in error"):
    with warehouse.connect() as connection:
        actions.withdraw(connection, file_ids, reason)


def reinstate(warehouse, file_ids, reason=None):
    with warehouse.connect() as connection:
        actions.reinstate(connection, file_ids, reason)


def replay(warehouse, file_ids=None):
    with warehouse.connect() as connection:
        actions.replay(connection, actions.replayable(connection) if file_ids is None else file_ids)


def adjust(warehouse, file_id, number, action, by="ann", why="It is wrong", **typed):
    """Gives the proposal. The next run brings it into the figures."""
    from clearday.pipeline.adjusting.acts import carry_out
    from clearday.pipeline.adjusting.proposals import Wish, propose

    with warehouse.connect() as connection:
        [file] = files.get(connection, [file_id])
        proposal = propose(warehouse, Wish(file, number, action, by, why, typed))
        carry_out(warehouse, connection, proposal)
    return proposal


def rows(warehouse, query, *values):
    with warehouse.connect() as connection:
        return connection.cursor(row_factory=dict_row).execute(query, values or None).fetchall()


def execute(warehouse, statement, *values):
    with warehouse.connect() as connection:
        connection.execute(statement, values or None)


def spoil_original(warehouse, file_name):
    """Changes one digit of a file in the archive, and gives its path."""
    [file] = rows(warehouse, "select sha256 from ledger.receipts where file_name = %s", file_name)
    [path] = warehouse.home.folder("archive").glob(f"*/{file['sha256']}")
    before, _, after = path.read_bytes().rpartition(b"1")
    path.write_bytes(before + b"2" + after)
    return path
