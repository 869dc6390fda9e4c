"""The project is an ordinary one: dbt alone builds and tests it, as docs/building-marts.md says."""

import os
import subprocess
import sys
from pathlib import Path

from clearday.core.resources import DBT_PROJECT
from tests.support.marts import differences, mart_contents
from tests.support.pipeline import execute

VARIABLES = {
    "host": "PGHOST",
    "port": "PGPORT",
    "user": "PGUSER",
    "dbname": "PGDATABASE",
    "password": "DBT_ENV_SECRET_PASSWORD",
}


def test_dbt_build_makes_the_same_marts_from_nothing(own_demo, tmp_path):
    before = mart_contents(own_demo)
    execute(own_demo, "drop schema marts, intermediate cascade")
    stated = {VARIABLES[key]: str(v) for key, v in own_demo.parameters.items() if key in VARIABLES}

    done = subprocess.run(
        [
            *(Path(sys.executable).with_name("dbt"), "build", "--target=plain"),
            *(f"--target-path={tmp_path}", f"--log-path={tmp_path}"),
            "--exclude-resource-type=unit_test",  # tests/marts runs those
        ],
        cwd=DBT_PROJECT,
        env=os.environ | stated,
        capture_output=True,
        text=True,
    )

    assert done.returncode == 0, done.stdout[-4000:]
    assert differences(before, mart_contents(own_demo)) == {}
