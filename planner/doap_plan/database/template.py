"""Keeps a copy of a new cluster that has PostGIS, as making one takes most of the time of a small run.

It is one archive for each server, with a checksum, in the user's cache folder.
It holds nothing of any run, and may be deleted.
"""

import hashlib
import os
import subprocess
import tempfile
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any, Optional

CHECK_BYTES = 8     # that follow the archive


def check_of(archive: memoryview) -> bytes:
    return b"%08x" % zlib.crc32(archive)


def digest(text: object) -> str:
    return hashlib.sha256(repr(text).encode()).hexdigest()[:12]


class Template:
    """It is made anew when the server or PostGIS changes. account has the arguments that subprocess needs."""

    def __init__(self, programs: Path, share: str, account: dict[str, Any]) -> None:
        self.account = account
        self.path: Optional[Path] = None
        with suppress(OSError, RuntimeError):
            folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "doap")
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            parts = [programs / "postgres", *sorted(Path(share, "extension").glob("postgis*.control"))]
            version = [(part.stat().st_size, part.stat().st_mtime_ns) for part in parts]
            # A cluster that someone else could have changed would run their code.
            if folder.stat().st_uid == os.geteuid() and not folder.stat().st_mode & 0o022:
                self.path = folder / f"cluster-{digest(programs)}-{digest(version)}.tar"

    def tar(self, folder: Path, *arguments: str, **streams: Any) -> bool:
        return subprocess.run(["tar", *arguments], cwd=folder, stderr=subprocess.DEVNULL, **streams,
                              **self.account).returncode == 0

    def unpack(self, folder: Path) -> bool:
        """Returns whether the folder now has a cluster, called data.

        tar takes zeros for the end of an archive, so it would not notice a tail that a power cut has lost.
        """
        if not self.path:
            return False
        try:
            content = memoryview(self.path.read_bytes())
        except OSError:
            return False
        archive = content[:-CHECK_BYTES]
        return content[-CHECK_BYTES:] == check_of(archive) and self.tar(folder, "-xf", "-", input=archive)

    def keep(self, folder: Path) -> None:
        """The cluster must have been shut down. Several runs may do this at once."""
        if not self.path:
            return
        with suppress(OSError), tempfile.NamedTemporaryFile(dir=self.path.parent) as archive:
            if self.tar(folder, "-cf", "-", "data", stdout=archive):
                archive.seek(0)
                archive.write(check_of(memoryview(archive.read())))
                archive.flush()
                for old in self.path.parent.glob(f"{self.path.name.rpartition('-')[0]}-*"):
                    old.unlink()
                os.link(archive.name, self.path)
