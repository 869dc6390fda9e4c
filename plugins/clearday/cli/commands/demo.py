import os
import shlex
import shutil
import sys

from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.home import Home


def demo() -> None:
    """Run two weeks of a simulated firm's files through the real DAG, in a home of their own."""
    from clearday.cli.display.morning import print_money
    from clearday.cli.running import open_for_run, run_and_summarise
    from clearday.demo import backdate_arrivals, prepare_demo
    from clearday.pipeline.morning_view import view_now
    from clearday.pipeline.report import refresh_report

    home = Home.from_environment().for_demo
    os.environ["CLEARDAY_HOME"] = str(home.root)
    has_own_database = bool(os.environ.pop("CLEARDAY_DATABASE_URL", None))
    with progress.listening(note):
        files = prepare_demo(home)
    warehouse = open_for_run()
    run_and_summarise(warehouse, {"paths": [files.as_uri()]})
    backdate_arrivals(warehouse)
    with warehouse.one_look() as connection:
        if morning := view_now(connection, with_largest=False).day:
            print_money(morning)
    if report := refresh_report(warehouse):
        print(f"\nThe day on one page: {report.as_uri()}")

    command = "clearday" if shutil.which("clearday") else shlex.quote(sys.argv[0])
    print("\nNext, look around:")
    print(f"  export CLEARDAY_HOME={shlex.quote(str(home.root))}")
    if has_own_database:
        print("  unset CLEARDAY_DATABASE_URL")
    print(f"  {command} status   # the morning view")
    print(f"  {command} up       # the desk, the dashboards and Airflow")
    print(f"  {command} down     # stop them and the database")
