"""A private PostgreSQL cluster with doap in it, which lasts for one run."""

import os
import pwd
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, Optional

import psycopg2

from ..base import Refusal, die_with_parent, uninterrupted
from .template import Template

SETTINGS = {"listen_addresses": "", "port": "5432", "fsync": "off", "jit": "off", "autovacuum": "off",
            "wal_level": "minimal", "max_wal_senders": "0", "full_page_writes": "off", "shared_buffers": "512MB",
            "max_wal_size": "1GB"}

# For glibc. A server that gives memory back after each statement spends much time in getting it again.
MEMORY = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=16777216:glibc.malloc.mmap_threshold=33554432"
                            ":glibc.malloc.trim_threshold=536870912"}
LONGEST_SOCKET_FOLDER = 80      # bytes
NSS_WRAPPER = "libnss_wrapper.so"


class Server(NamedTuple):
    programs: Path
    share: str
    libraries: str


def installed_servers() -> list[Server]:
    """The one that PG_CONFIG names, or else all that can be found, the newest first."""
    if os.environ.get("PG_CONFIG"):
        configs: list[Optional[str]] = [shutil.which(os.environ["PG_CONFIG"])]
    else:
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/pg_config"), key=lambda path: -float(path.parts[-3]))
        configs = [*map(str, debian), shutil.which("pg_config")]
    answers = [subprocess.run([config, "--bindir", "--sharedir", "--pkglibdir"], capture_output=True, text=True)
               for config in configs if config]
    if os.environ.get("PG_CONFIG") and not (answers and answers[0].returncode == 0):
        raise Refusal(f"PG_CONFIG={os.environ['PG_CONFIG']} cannot be run. Name a server's pg_config, or unset it.")
    found = [answer.stdout.splitlines() for answer in answers if answer.returncode == 0]
    return [Server(Path(lines[0]), *lines[1:]) for lines in found if Path(lines[0], "postgres").exists()]


def find_server(stage: str) -> Server:
    for server in installed_servers():
        if Path(stage + server.share, "extension", "doap.control").exists():
            return server
    raise Refusal("no PostgreSQL server on this machine has the extension doap. Install it, or name a server's "
                  "pg_config in PG_CONFIG, or work in a database that has it with --database.")


def server_account() -> dict[str, Any]:
    """PostgreSQL refuses to run as root. These are arguments for subprocess."""
    if os.geteuid() != 0:
        return {}
    accounts = {account.pw_name: account for account in pwd.getpwall()}
    account = accounts.get("postgres") or accounts["nobody"]
    return {"user": account.pw_uid, "group": account.pw_gid, "extra_groups": []}


def made_up_account(folder: Path) -> dict[str, str]:
    """Making a cluster needs a name for the user, who has none after docker run --user. These variables give one."""
    with suppress(KeyError):
        pwd.getpwuid(os.geteuid())
        return {}
    libraries = sorted(path for pattern in ("lib*/", "lib/*/") for path in Path("/usr").glob(pattern + NSS_WRAPPER))
    if not libraries:
        raise Refusal(f"PostgreSQL cannot run as user {os.geteuid()}, who has no name on this system. "
                      "Install the package libnss-wrapper, or work in a database with --database.")
    (folder / "passwd").write_text(f"doap:x:{os.geteuid()}:{os.getegid()}::/:/bin/false\n")
    (folder / "group").write_text(f"doap:x:{os.getegid()}:\n")
    return {"LD_PRELOAD": str(libraries[0]), "NSS_WRAPPER_PASSWD": str(folder / "passwd"),
            "NSS_WRAPPER_GROUP": str(folder / "group")}


class Cluster:
    """Only its owner can reach it, by a socket in a private folder.

    DOAP_STAGE may name a folder into which the extension was installed with DESTDIR, to use that build.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.stage = os.environ.get("DOAP_STAGE", "")
        self.server = find_server(self.stage)
        self.account = server_account()
        self.process: Optional[subprocess.Popen[bytes]] = None
        # The path of a socket must be short and plain, and the server's account must have a way to it.
        if len(bytes(folder)) > LONGEST_SOCKET_FOLDER or "," in str(folder) or (
                self.account and not all(parent.stat().st_mode & 1 for parent in folder.parents)):
            self.folder = Path(tempfile.mkdtemp(prefix="doap.", dir="/tmp"))
        self.conninfo: str = psycopg2.extensions.make_dsn(host=str(self.folder), port=5432, user="postgres",
                                                          dbname="postgres")

    def launch(self, program: str, *arguments: str, stdin: Any = subprocess.DEVNULL) -> subprocess.Popen[bytes]:
        """It gets a session of its own, as it would take Ctrl-C for an order."""
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PG")}
        environment.update(MEMORY)
        if program == "initdb" or "--single" in arguments:
            environment.update(made_up_account(self.folder))
        with uninterrupted(), (self.folder / "log").open("ab") as log:
            self.process = subprocess.Popen(
                [self.server.programs / program, *arguments], cwd=self.folder,
                env={**environment, "HOME": str(self.folder), "LC_ALL": "C", "PGDATA": "data"}, stdin=stdin, stdout=log,
                stderr=log, start_new_session=True, preexec_fn=lambda: die_with_parent(signal.SIGQUIT), **self.account)
        return self.process

    def failure(self) -> Refusal:
        return Refusal("the private cluster did not start:\n" + (self.folder / "log").read_text(errors="replace"))

    def stage_settings(self) -> dict[str, str]:
        """PostgreSQL has its own settings for this from 18 on, and Debian adds one to earlier versions."""
        if not self.stage:
            return {}
        copy = shutil.copytree(self.stage, self.folder / "stage")
        known = subprocess.run([self.server.programs / "postgres", "--describe-config"], capture_output=True).stdout
        if b"extension_control_path" not in known:
            return {"extension_destdir": str(copy)}
        return {"extension_control_path": f"{copy}{self.server.share}:$system",
                "dynamic_library_path": f"{copy}{self.server.libraries}:$libdir"}

    def connect(self, server: subprocess.Popen[bytes]) -> Any:
        while server.poll() is None:
            try:
                return psycopg2.connect(self.conninfo)
            except psycopg2.OperationalError as error:
                if (self.folder / "log").read_bytes().count(b"ready to accept") and "starting up" not in str(error):
                    return psycopg2.connect(self.conninfo)
                time.sleep(0.02)
        raise self.failure()

    def make_data(self) -> None:
        template = Template(self.server.programs, self.server.share, self.account)
        if template.unpack(self.folder):
            return
        shutil.rmtree(self.folder / "data", ignore_errors=True)
        (self.folder / "setup").write_text("CREATE EXTENSION postgis\n")
        if self.launch("initdb", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync",
                       "--wal-segsize=1").wait():
            raise self.failure()
        with (self.folder / "setup").open() as setup:
            server = self.launch("postgres", "--single", "-F", "--wal_level=minimal", "--max_wal_senders=0",
                                 "--max_wal_size=2MB", "--min_wal_size=2MB", "postgres", stdin=setup)
        # In this mode the server goes on after an error.
        if server.wait() or b"ERROR:" in (self.folder / "log").read_bytes():
            raise self.failure()
        template.keep(self.folder)

    def start(self, rasters: bool) -> None:
        # A service or options in the environment are meant for some other server.
        for name in [name for name in os.environ if name.startswith("PG") and name != "PG_CONFIG"]:
            del os.environ[name]
        settings = {**SETTINGS, "unix_socket_directories": str(self.folder), **self.stage_settings()}
        if self.account:
            for path in [self.folder, *self.folder.rglob("*")]:
                os.chown(path, self.account["user"], self.account["group"])
        self.make_data()
        server = self.launch("postgres", *(f"--{name}={value}" for name, value in settings.items()))
        try:
            connection = self.connect(server)
            connection.autocommit = True
            # One statement at a time, so that a signal is seen between them.
            for extension in ["doap", "postgis_raster"] if rasters else ["doap"]:
                connection.cursor().execute(f"CREATE EXTENSION {extension}")
            connection.close()
        except psycopg2.Error as error:
            raise Refusal(f"the private cluster cannot be set up: {error}") from error

    def stop(self) -> None:
        """An immediate shutdown, which also frees the shared memory."""
        if self.process and self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGQUIT)
            self.process.wait()
        shutil.rmtree(self.folder, ignore_errors=True)
