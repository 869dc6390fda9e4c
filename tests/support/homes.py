"""What a test's new home may take over from another."""

import shutil

from clearday.warehouse.dbt.running import PARSED


def spare_parsing(parsed, home):
    """dbt's own cache, which it checks against the project. Parsing anew takes seconds."""
    target = home.folder("dbt") / PARSED
    target.parent.mkdir(exist_ok=True)
    shutil.copyfile(parsed.folder("dbt") / PARSED, target)
