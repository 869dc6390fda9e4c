"""The DAG's steps, called without Airflow."""

from psycopg.rows import dict_row

from clearday.settings import Settings


def stage(warehouse, *paths, settings=None, fallback_date=None):
    """Collects, loads and validates files and folders; gives the files' ids."""
    from clearday.pipeline.collect import collect_paths
    from clearday.pipeline.load import load_pending
    from clearday.pipeline.validate import validate_pending

    settings = settings or Settings()
    file_ids = collect_paths(warehouse, settings, paths, fallback_date=fallback_date)
    load_pending(warehouse, settings)
    validate_pending(warehouse, settings)
    return file_ids


def run(warehouse, *paths, settings=None, fallback_date=None):
    """Stages files, then builds the marts."""
    from clearday.pipeline.build import build

    file_ids = stage(warehouse, *paths, settings=settings, fallback_date=fallback_date)
    build(warehouse, settings or Settings())
    return file_ids


def rows(warehouse, query, *values):
    with warehouse.connect() as connection:
        return connection.cursor(row_factory=dict_row).execute(query, values or None).fetchall()
