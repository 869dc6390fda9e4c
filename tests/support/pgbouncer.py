"""A real PgBouncer on loopback, in front of the tests' PostgreSQL."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from clearday.core.ports import free_port
from clearday.warehouse.embedded.account import _DISGUISE
from tests.support.processes import eventually
from tests.support.servers import HOST, _is_listening, self_signed

PASSWORD = "hush-hush"


@contextmanager
def pgbouncer(server, databases, users, settings=""):
    """Gives its port and certificate. It has its default settings, but for `settings` and TLS.

    `server` has libpq's keywords, and `databases` the rest of each alias's line.
    """
    program = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")
    assert program, "Install pgbouncer."
    port, behind = free_port(), f"host={server['host']} port={server['port']}"
    aliases = "\n".join(f"{alias} = {behind} {line}" for alias, line in databases.items())
    with tempfile.TemporaryDirectory() as name:  # pytest's folders are closed to other users
        folder = Path(name)
        _, certificate = self_signed(folder)
        (folder / "users").write_text("".join(f'"{user}" "{PASSWORD}"\n' for user in users))
        (folder / "pgbouncer.ini").write_text(
            f"[databases]\n{aliases}\n[pgbouncer]\n{settings}\n"
            f"listen_addr = {HOST}\nlisten_port = {port}\nunix_socket_dir =\n"
            f"auth_type = scram-sha-256\nauth_file = users\nlogfile = log\n"
            f"client_tls_sslmode = require\nclient_tls_cert_file = {certificate}\n"
            f"client_tls_key_file = {folder}/key.pem\n"
        )
        # It must run as the owner of the server's socket, and like the server refuses to be root.
        owner = Path(server["host"]).stat().st_uid
        for path in (folder, *folder.iterdir()):
            os.chown(path, owner, -1)
        command = [*(_DISGUISE if owner == 0 else ()), program, "--quiet", "pgbouncer.ini"]
        with subprocess.Popen(command, cwd=folder, user=owner) as process:
            try:
                eventually(lambda: process.poll() is not None or _is_listening(port))
                assert process.poll() is None, (folder / "log").read_text()
                yield port, certificate
            finally:
                process.kill()
