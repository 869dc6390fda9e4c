import pytest

from tests.support.pipeline import rows, withdraw


@pytest.fixture(scope="module")
def shared(new_warehouse):
    with new_warehouse(with_marts=True) as warehouse:
        yield warehouse


@pytest.fixture
def empty(shared):
    """One warehouse for all, since a first build is slow. The next build takes its files out."""
    if loaded := rows(shared, "select file_id from ledger.files where status <> 'withdrawn'"):
        withdraw(shared, [file["file_id"] for file in loaded])
    return shared
