"""clearday.service without systemd: its own commands and environment, on a test's home."""

import configparser
import os
import shlex
import subprocess
import sys
from pathlib import Path

UNIT = Path(__file__).parents[2] / "clearday.service"


class Unit:
    def __init__(self, home):
        text = UNIT.read_text().replace("/opt/clearday", sys.prefix)
        self.text = text.replace("/srv/clearday", str(home.root))
        parser = configparser.RawConfigParser()
        parser.read_string(self.text)
        self.service = parser["Service"]

    def run(self, key, **environment_file):
        """Gives what the journal would get. Nothing of a login shell's is passed on."""
        name, _, value = self.service["Environment"].partition("=")
        environment = {"PATH": "/usr/bin:/bin", "HOME": str(Path.home()), name: value}
        source = {"PYTHONPATH": os.environ.get("PYTHONPATH", "")}
        done = subprocess.run(
            shlex.split(self.service[key]),
            env=environment | source | environment_file,
            cwd="/",
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stderr + done.stdout * (self.service.get("StandardOutput") != "null")

    @property
    def main_pid(self):
        return int(Path(self.service["PIDFile"]).read_text())
