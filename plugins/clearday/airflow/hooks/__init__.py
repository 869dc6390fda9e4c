"""Turns Airflow connections into sources of files and addresses for alerts."""

import warnings

# The SFTP provider imports asyncssh, which we never use. It would say this five times a poll.
warnings.filterwarnings("ignore", "DSA is deprecated", module="asyncssh")
