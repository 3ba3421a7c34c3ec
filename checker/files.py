"""Reading within the size limit, and writing that never leaves half a file."""

import os
import stat
from collections.abc import Iterable, Mapping
from pathlib import Path, PureWindowsPath
from typing import Literal, NamedTuple

from checker.errors import InputError, Problem

MAX_FILE_BYTES = 200 * 1000 * 1000
# A report's attachments together, unpacked. A result is many times the size of its log.
MAX_ATTACHED_BYTES = 5 * MAX_FILE_BYTES

PathLike = str | os.PathLike[str]


class Source(NamedTuple):
    """A file's name and bytes. One with no `path` reaches no file on disk: what it names must be in `beside`."""

    name: str
    data: bytes
    path: Path | None = None
    beside: Mapping[str, bytes] | None = None


def file_name(path: str) -> str:
    """Without its folder, however that is written."""
    return PureWindowsPath(path).name


def report_form(path: PathLike) -> Literal["pdf", "html"]:
    name = os.fspath(path)
    if not name.lower().endswith((".pdf", ".html")):
        raise InputError(Problem("a report is a .pdf or an .html file", "End its name in one of those.", name))
    return "pdf" if name.lower().endswith(".pdf") else "html"


def too_large(name: str) -> InputError:
    message = f"the file is larger than the limit of {MAX_FILE_BYTES // 1_000_000} MB"
    return InputError(Problem(message, "Split it into smaller files.", name))


def read_file(path: PathLike) -> bytes:
    """A file's bytes, or an InputError that says why not."""
    name = os.fspath(path)
    try:
        with Path(path).open("rb") as stream:
            status = os.fstat(stream.fileno())
            if status.st_size > MAX_FILE_BYTES:
                raise too_large(name)
            # A pipe or a device reports no size, so the read itself is bounded.
            data = stream.read() if stat.S_ISREG(status.st_mode) else stream.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(Problem(f"cannot be read: {_cause(error)}", "Check the path.", name)) from None
    if len(data) > MAX_FILE_BYTES:
        raise too_large(name)
    return data


def refuse_overwriting(output: PathLike, protected: Iterable[PathLike]) -> None:
    """Refuse an output that is one of the inputs or keys, by whatever name or link."""
    target = Path(output)
    for other in map(Path, protected):
        if target.exists() and other.exists() and target.samefile(other):
            message = f"writing here would overwrite the input {other}"
            raise InputError(Problem(message, "Choose another name for the output.", os.fspath(output)))


def write_file(path: PathLike, data: bytes, *, private: bool = False) -> None:
    """Write beside the target and rename, so that a failed run harms no earlier file."""
    target = Path(path)
    temporary = target.parent / f".{target.name[:80]}.{os.urandom(4).hex()}.part"
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    try:
        if target.exists() and not target.is_file():
            raise OSError(0, "it is not an ordinary file")
        target.parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(temporary, flags, 0o600 if private else 0o666)
        try:
            with os.fdopen(descriptor, "wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        mend = "Check that the folder can be written to and has room. No earlier file was changed."
        raise InputError(Problem(f"cannot be written: {_cause(error)}", mend, os.fspath(path))) from None


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
