"""Commands: arguments, output and exit codes. Heavy libraries load inside the commands."""
