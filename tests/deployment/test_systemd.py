"""The unit's commands are run in tests/desk/test_in_airflow.py, which has services to restart."""

import subprocess

import pytest

from tests.support.systemd import UNIT, Unit

pytestmark = pytest.mark.services


def test_systemd_finds_no_fault_in_the_unit(home, tmp_path):
    (tmp_path / UNIT.name).write_text(Unit(home).text)

    done = subprocess.run(
        ["systemd-analyze", "verify", tmp_path / UNIT.name], capture_output=True, text=True
    )

    assert done.returncode == 0, done.stderr
    assert UNIT.name not in done.stderr  # a key or value that it ignores is only a warning
