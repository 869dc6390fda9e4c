"""Real servers on loopback. Each is a context manager, and gives an Airflow connection to it."""

import getpass
import json
import os
import secrets
import select
import shutil
import socket
import socketserver
import ssl
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

from clearday.core.ports import free_port

HOST = "127.0.0.1"


def new_ssh_key(path, kind="ed25519", passphrase=""):
    """Writes a private key, and gives its public half."""
    command = ["ssh-keygen", "-q", "-a", "1", "-t", *kind.split(), "-N", passphrase, "-f", path]
    subprocess.run(command, check=True)
    return " ".join(Path(f"{path}.pub").read_text().split()[:2])


@dataclass
class SftpServer:
    """It serves this machine's own files, so any folder of a test is a remote folder."""

    port: int
    key_file: Path
    host_key: str
    password: str = field(default_factory=secrets.token_hex)

    def admit(self, public_key):
        with open(f"{self.key_file}.pub", "a") as authorized:
            print(public_key, file=authorized)

    def connection(self, *, port=None, password=None, **extra):
        """The value of an AIRFLOW_CONN_ variable. An extra that is None is left out."""
        usual = {"key_file": str(self.key_file), "host_key": self.host_key}
        return json.dumps(
            {
                "conn_type": "sftp",
                "host": HOST,
                "port": port or self.port,
                "login": getpass.getuser(),
                "password": password,
                "extra": {k: v for k, v in (usual | extra).items() if v is not None},
            }
        )


@contextmanager
def sftp_server(folder):
    """OpenSSH, read-only, with its keys and settings in `folder`. It allows one attempt."""
    sshd = shutil.which("sshd", path=f"{os.environ['PATH']}:/usr/sbin")
    assert sshd, "Install openssh-server."
    folder.mkdir(exist_ok=True)
    while "+" not in (host_key := new_ssh_key(folder / "host")):  # which a URL makes a space
        (folder / "host").unlink()
    server = SftpServer(free_port(), folder / "client", host_key)
    new_ssh_key(server.key_file)
    (folder / "sshd_config").write_text(f"""
        ListenAddress {HOST}:{server.port}
        HostKey "{folder}/host"
        AuthorizedKeysFile "{server.key_file}.pub"
        MaxAuthTries 1
        PermitRootLogin yes
        DisableForwarding yes
        ForceCommand internal-sftp -R
        KbdInteractiveAuthentication no
        StrictModes no
        PidFile none
        Subsystem sftp internal-sftp -R
    """)
    if os.geteuid() == 0:
        Path("/run/sshd").mkdir(mode=0o755, exist_ok=True)  # as root, sshd insists on it
    command = [sshd, "-D", "-f", folder / "sshd_config", "-E", folder / "log"]
    with subprocess.Popen(command, env=_own_accounts(folder, server.password)) as process:
        try:
            while not _is_listening(server.port):
                assert process.poll() is None, (folder / "log").read_text()
                time.sleep(0.02)
            yield server
        finally:
            process.terminate()


def _own_accounts(folder, password):
    """An environment in which this user has a password, with no change to the machine's users."""
    hashed = subprocess.check_output(["openssl", "passwd", "-6", password], text=True).strip()
    (folder / "passwd").write_text(
        f"{getpass.getuser()}:{hashed}:{os.getuid()}:{os.getgid()}::{folder}:/bin/sh\n"
        "sshd:*:65534:65534::/run/sshd:/bin/false\n"
    )
    (folder / "group").write_text(f"users:x:{os.getgid()}:\n")
    return {
        "LD_PRELOAD": "libnss_wrapper.so",
        "NSS_WRAPPER_PASSWD": str(folder / "passwd"),
        "NSS_WRAPPER_GROUP": str(folder / "group"),
    }


def _is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def s3_connection(port):
    extra = {"endpoint_url": f"http://{HOST}:{port}", "region_name": "us-east-1"}
    return json.dumps({"conn_type": "aws", "login": "key", "password": "s3cret", "extra": extra})


@contextmanager
def s3_server():
    """Moto. Gives `.client`, to fill buckets with, and `.connection`."""
    os.environ["AWS_EC2_METADATA_DISABLED"] = "true"
    import boto3
    from moto.server import ThreadedMotoServer

    port = free_port()
    server = ThreadedMotoServer(HOST, port, verbose=False)
    server.start()
    try:
        client = boto3.client(
            "s3",
            endpoint_url=f"http://{HOST}:{port}",
            region_name="us-east-1",
            aws_access_key_id="key",
            aws_secret_access_key="s3cret",
        )
        yield SimpleNamespace(client=client, connection=s3_connection(port))
    finally:
        server.stop()


@dataclass
class Mailbox:
    port: int
    messages: list = field(default_factory=list)
    """Parsed: `message["Subject"]`, `message.get_content()`."""
    envelopes: list = field(default_factory=list)
    """Each message's sender and recipients, as the server was told them."""
    unknown_addresses: set = field(default_factory=set)

    @property
    def connection(self):
        return f"smtp://{HOST}:{self.port}?from_email=clearday@example.com&disable_tls=true"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.unknown_addresses:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        self.envelopes.append((envelope.mail_from, *envelope.rcpt_tos))
        return "250 OK"


@contextmanager
def smtp_server(**options):
    from aiosmtpd.controller import Controller

    mailbox = Mailbox(free_port())
    controller = Controller(mailbox, HOST, mailbox.port, server_hostname="localhost", **options)
    controller.start()
    try:
        yield mailbox
    finally:
        controller.stop()


@contextmanager
def http_server(tls=None):
    """Gives `.url`, `.requests` (each with method, path and json) and the `.status` it answers."""
    receiver = SimpleNamespace(requests=[], status=200)

    class Handler(BaseHTTPRequestHandler):
        def answer(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            receiver.requests.append(
                SimpleNamespace(method=self.command, path=self.path, json=json.loads(body or "{}"))
            )
            self.send_response(receiver.status)
            self.send_header("Content-Length", "2")
            self.send_header("Location", "/elsewhere")
            self.end_headers()
            self.wfile.write(b"ok")

        do_GET = do_HEAD = do_POST = answer

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer((HOST, 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        receiver.port = server.server_port
        receiver.url = f"{'https' if tls else 'http'}://{HOST}:{receiver.port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield receiver
        finally:
            server.shutdown()


def self_signed(folder, name=f"IP:{HOST}"):
    """A server's TLS context, and the certificate that a client must trust."""
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    request = "openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=test"
    options = ["-addext", f"subjectAltName={name}", "-out", certificate, "-keyout", key]
    subprocess.run([*request.split(), *options], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    return context, certificate


@contextmanager
def silent_server():
    """Gives a port that takes connections and never answers."""
    with socket.create_server((HOST, 0)) as server:
        yield server.getsockname()[1]


@contextmanager
def line_that_breaks_once(port, *, after_bytes):
    """Relays from `.port` to `port`, cuts the first connection short, and counts `.connections`."""
    line = SimpleNamespace(connections=0)

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            line.connections += 1
            allowance = after_bytes if line.connections == 1 else float("inf")
            with socket.create_connection((HOST, port)) as far, suppress(ConnectionError):
                other_end = {far: self.request, self.request: far}
                while allowance > 0:
                    end = select.select(other_end, [], [])[0][0]
                    if not (data := end.recv(65536)):
                        return
                    other_end[end].sendall(data)
                    allowance -= len(data)

    with socketserver.ThreadingTCPServer((HOST, 0), Relay) as server:
        line.port = server.server_address[1]
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield line
        finally:
            server.shutdown()
