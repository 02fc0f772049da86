"""A throwaway PostgreSQL server with PgBouncer in front of it, on loopback. The tests use it too.

`python -m benchmarks.postgres COMMAND…` runs a command with their URLs in WOM_TEST_POSTGRES and
WOM_TEST_PGBOUNCER.
"""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import psycopg

# Neither server agrees to run as root.
_OWNER = "postgres" if os.name == "posix" and os.getuid() == 0 else None
_POOLER = """
[databases]
* = host=127.0.0.1 port={server}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {pooler}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = users
pool_mode = transaction
default_pool_size = 15
max_client_conn = 500
"""


class Servers(NamedTuple):
    direct: str
    pooled: str  # in transaction mode, with the pool of a small hosted plan


class NotInstalledError(Exception):
    pass


@contextmanager
def servers() -> Iterator[Servers]:
    initdb, postgres, pgbouncer = map(_program, ("initdb", "postgres", "pgbouncer"))
    password = secrets.token_hex(12)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if _OWNER:
            shutil.chown(folder, _OWNER)
        where: dict[str, Any] = {
            "cwd": folder,
            "user": _OWNER,
            "stdout": subprocess.DEVNULL,
            "umask": 0o077,
        }
        _write(folder / "password", password)
        login = ("--username=wom", "--pwfile=password", "--auth=scram-sha-256")
        subprocess.run(
            [initdb, "data", "--no-sync", "--encoding=UTF8", "--no-locale", *login],
            check=True,
            **where,
        )
        server, pooler = _free_ports()
        _write(folder / "users", f'"wom" "{password}"')
        _write(folder / "pooler.ini", _POOLER.format(server=server, pooler=pooler))
        urls = Servers(
            *(f"postgresql://wom:{password}@127.0.0.1:{p}/postgres" for p in (server, pooler))
        )
        listening = ("-h", "127.0.0.1", "-p", str(server), "-k", "", "-N", "300")
        with (  # on SIGTERM, either could wait for its clients
            _running([postgres, "-D", "data", *listening], urls.direct, signal.SIGQUIT, where),
            _running([pgbouncer, "pooler.ini"], urls.pooled, signal.SIGKILL, where),
        ):
            yield urls


def _program(name: str) -> str:
    debian = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin")), reverse=True)
    if found := shutil.which(
        name, path=os.pathsep.join([*os.get_exec_path(), *debian, "/usr/sbin"])
    ):
        return found
    raise NotInstalledError(f"No {name} found: install PostgreSQL and PgBouncer.")


def _write(file: Path, text: str) -> None:
    file.write_text(text, encoding="utf-8")
    if _OWNER:
        shutil.chown(file, _OWNER)


def _free_ports() -> tuple[int, int]:
    with (
        socket.create_server(("127.0.0.1", 0)) as one,
        socket.create_server(("127.0.0.1", 0)) as other,
    ):
        return one.getsockname()[1], other.getsockname()[1]


@contextmanager
def _running(command: list[str], url: str, stop: int, where: dict[str, Any]) -> Iterator[None]:
    log = where["cwd"] / f"{Path(command[0]).name}.log"
    with log.open("w") as errors, subprocess.Popen(command, stderr=errors, **where) as process:
        try:
            for _ in range(600):
                with suppress(psycopg.OperationalError), psycopg.connect(url):
                    break
                if process.poll() is not None:
                    raise RuntimeError(f"{command[0]} did not start:\n{log.read_text()}")
                time.sleep(0.1)
            yield
        finally:
            process.send_signal(stop)


if __name__ == "__main__":
    with servers() as started:
        named = {"WOM_TEST_POSTGRES": started.direct, "WOM_TEST_PGBOUNCER": started.pooled}
        status = subprocess.call(sys.argv[1:], env=os.environ | named)
    sys.exit(status)
