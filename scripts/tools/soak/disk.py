"""A disk that fails for the integration's files, as the file `disk` says.

It holds "full", "read-only", or "kill", a step of a write and a kind of file.
"""

from collections.abc import Callable
from contextlib import suppress
import errno
import io
import os
from pathlib import Path
import signal
from typing import Any

ERRORS = {"full": errno.ENOSPC, "read-only": errno.EROFS}


def set_fault(folder: Path, fault: str) -> None:
    """Have the disk of the Home Assistant in a folder fail, or with "" work again."""
    (folder / "disk.next").write_text(fault)
    (folder / "disk.next").replace(folder / "disk")


def _fault(path: object) -> str:
    if isinstance(path, str | Path) and "/.storage/sk68xx." in str(path):
        with suppress(FileNotFoundError):
            return Path("disk").read_text()
    return ""


def _fail_if(fault: str, path: object) -> None:
    if _fault(path) == fault:
        raise OSError(ERRORS[fault], os.strerror(ERRORS[fault]), str(path))


def _die_if(step: str, path: object) -> None:
    match _fault(path).split():
        case ["kill", at, kind] if at == step and kind in Path(path).name.split("."):
            os.kill(os.getpid(), signal.SIGKILL)


class _File(io.FileIO):
    def write(self, data: bytes) -> int:
        half = super().write(data[: len(data) // 2])
        _fail_if("full", self.name)
        _die_if("halfway", self.name)
        return half + super().write(data[half:])


def plug_in() -> None:
    """Divert this process's calls."""
    real_open = io.open

    def open_file(file: Any, mode: str = "r", *args: Any, **kwargs: Any) -> Any:
        if mode != "wb" or not _fault(file):
            return real_open(file, mode, *args, **kwargs)
        _fail_if("read-only", file)
        return _File(file, "w")

    def diverted(real: Callable[..., None]) -> Callable[..., None]:
        def call(path: Any, *args: Any, **kwargs: Any) -> None:
            _fail_if("read-only", path)
            real(path, *args, **kwargs)
            _die_if(f"after-{real.__name__}", path)

        return call

    io.open = open_file
    for name in ("replace", "rename", "unlink"):
        setattr(os, name, diverted(getattr(os, name)))
