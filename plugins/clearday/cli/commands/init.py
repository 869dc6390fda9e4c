from importlib.resources import files

from clearday.cli.terminal import note
from clearday.core.home import Home, write_atomically


def init() -> None:
    """Write a commented starter clearday.toml in the home. One that is there is left alone."""
    home = Home.from_environment()
    home.folder("inbox")
    home.folder("secrets")
    if home.settings_file.exists():
        note("The settings file is there already, and was left as it is.")
    else:
        write_atomically(home.settings_file, (files("clearday.cli") / "starter.toml").read_bytes())
        note("Edit this file, then run `clearday doctor`.")
    print(home.settings_file)
