"""Calls a function in a process of its own, which never outlives this one."""

import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from clearday.core import progress
from clearday.core.errors import CleardayError


@contextmanager
def child_process(call: Callable[[], object]) -> Iterator["subprocess.Popen[bytes]"]:
    """`call` must pickle. Leaving the block ends the process, so wait for it inside."""
    # Not multiprocessing, which would run the caller's main script again.
    with subprocess.Popen([sys.executable, "-P", "-m", __name__], stdin=subprocess.PIPE) as child:
        assert child.stdin
        # Through the pipe, as it may hold a password.
        with suppress(BrokenPipeError), open(child.stdin.fileno(), "wb", closefd=False) as pipe:
            pickle.dump(call, pipe)
        yield child


def _main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    with suppress(OSError):  # if memory runs out, Linux is to end this one and not its parent
        Path("/proc/self/oom_score_adj").write_text("1000")
    logging.basicConfig(level=logging.INFO, format="Side reader: %(message)s")
    call = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        call()
    except CleardayError as error:  # the ledger has what became of each file
        progress.log(str(error))


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    _main()
