import pytest

from clearday.preflight.check import check_files
from clearday.settings import Settings
from tests.support.files import DAY


@pytest.fixture
def findings(warehouse):
    """Checks files, and gives each one's findings."""

    def check(*paths, settings=None, day=DAY):
        with check_files(warehouse, settings or Settings(), paths, fallback_date=day) as checked:
            return [list(checked.findings(file_id)) for file_id in checked.files]

    return check
