"""Runs `clearday` as a user does, and checks its exit code."""

import io
import os
import subprocess
import sys

import pytest

from clearday.cli.main import main

IN_THIS_PROCESS = {
    *("read", "check", "write", "summary", "rejects", "simulate", "init", "extensions", "suites"),
    *("items", "item", "alert", "status", "trade", "record", "sql", "report", "data-docs"),
    *("export", "verify", "backup", "adopt"),
}
"""Their time is mostly imports. The others set up Airflow, take signals or become a server."""


@pytest.fixture(scope="session")
def clearday():
    """Any option of `subprocess.run`, such as `env`, gives the command a process of its own."""

    def run(*arguments, exit_code=0, **options):
        words = list(map(str, arguments))
        if words[0] in IN_THIS_PROCESS and not options:
            done = _call_main(words)
        else:
            command = [sys.executable, "-m", "clearday", *words]
            done = subprocess.run(command, capture_output=True, text=True, **options)
        assert done.returncode == exit_code, done.stderr + done.stdout
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run


def _call_main(words):
    airflow_home = os.environ.get("AIRFLOW_HOME")
    streams = {name: io.TextIOWrapper(io.BytesIO(), "utf-8") for name in ("stdout", "stderr")}
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as ended:  # noqa: PT012
        for name, value in {"argv": ["clearday", *words], **streams}.items():
            patch.setattr(sys, name, value)
        main()
    assert os.environ.get("AIRFLOW_HOME") == airflow_home, "It sets up Airflow: pass it an env."
    for stream in streams.values():
        stream.seek(0)
    return subprocess.CompletedProcess(
        words, ended.value.code, *(s.read() for s in streams.values())
    )
