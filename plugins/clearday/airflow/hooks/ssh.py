"""Logs in to an SSH server with what its Airflow connection names, and with nothing else."""

import copy
import json
import re
from contextlib import suppress
from typing import Any

import paramiko
from airflow.providers.ssh.hooks.ssh import SSHHook

from clearday.pipeline.feeds.source import SourceError

_HOST_KEY = re.compile(r"(?:(?:ssh|ecdsa)-\S+\s+)?(?P<data>AAAA[A-Za-z0-9+/ ]+)")


class Login(SSHHook):
    """The hook reads the connection, but does not connect.

    It would offer the agent's keys before a password, when a server may allow one attempt; use no
    passphrase for a key file; and let an old line of `known_hosts` overrule `host_key`.
    """

    def __init__(self, connection_id: str) -> None:
        try:
            super().__init__(connection_id)
            self._extra = self.get_connection(connection_id).extra_dejson
        except Exception as error:  # the hook raises many kinds, and some quote the key
            raise SourceError(
                f"The connection cannot be used ({type(error).__name__}). It needs a host; check "
                "too that host_key is like `ssh-ed25519 AAAA...`, and private_key's passphrase."
            ) from None

    @classmethod
    def get_connection(cls, conn_id: str) -> Any:
        connection = copy.copy(super().get_connection(conn_id))
        extra = connection.extra_dejson
        if extra.get("host_key"):
            extra["host_key"] = _host_key(extra["host_key"])
        if isinstance(extra.get("private_key_passphrase"), int):  # as YAML and URLs read digits
            extra["private_key_passphrase"] = str(extra["private_key_passphrase"])
        connection.extra = json.dumps(extra)
        return connection

    def connect(self, client: paramiko.SSHClient, timeout_seconds: float) -> None:
        self._expect_host_key(client)
        key = self._key_in_file() if self._extra.get("key_file") else self.pkey
        is_asked_for = str(self._extra.get("look_for_keys")).lower() == "true"
        tries_own_keys = is_asked_for or not (key or self.password)
        client.connect(
            self.remote_host,
            self.port,
            self.username,
            password=self.password.strip() if self.password else None,
            pkey=key,
            key_filename=None if key else self.key_file,  # from ~/.ssh/config
            passphrase=self._extra.get("private_key_passphrase"),
            allow_agent=tries_own_keys,
            look_for_keys=tries_own_keys and self.look_for_keys,
            sock=paramiko.ProxyCommand(self.host_proxy_cmd) if self.host_proxy_cmd else None,
            compress=self.compress,
            disabled_algorithms=self.disabled_algorithms,
            timeout=timeout_seconds,
            banner_timeout=self.banner_timeout,
        )
        client.get_transport().set_keepalive(self.keepalive_interval)

    def _expect_host_key(self, client: paramiko.SSHClient) -> None:
        if self.host_key:
            name = self.remote_host if self.port == 22 else f"[{self.remote_host}]:{self.port}"
            client.get_host_keys().add(name, self.host_key.get_name(), self.host_key)
            return
        if not self.allow_host_key_change:
            client.load_system_host_keys()
        if self.no_host_key_check or self.allow_host_key_change:
            self.log.warning("The connection turns off the check of %s's key", self.remote_host)
            client.set_missing_host_key_policy(paramiko.AutoAddPolicy())

    def _key_in_file(self) -> paramiko.PKey:
        """A key that is not locked takes no passphrase: the password is then the server's."""
        passphrase = self._extra.get("private_key_passphrase") or self.password
        for secret in [None, passphrase.encode()] if passphrase else [None]:
            with suppress(TypeError, ValueError, paramiko.SSHException, paramiko.UnknownKeyType):
                return paramiko.PKey.from_path(self.key_file, secret)
        raise SourceError(
            f"Cannot open the key {self.key_file}. It must be a private RSA, ECDSA or Ed25519 key "
            "as ssh-keygen writes it, with its passphrase in the extra private_key_passphrase."
        )


def _host_key(typed: str) -> str:
    """From a line of a .pub file or of ssh-keyscan, or from a URL, which makes a space of a `+`.

    A key states its own length, so what follows it does no harm.
    """
    if not (found := _HOST_KEY.search(typed)):
        return typed
    data = found["data"].replace(" ", "+")
    return typed[found.start() : found.start("data")] + data + "A" * (-len(data) % 4)
