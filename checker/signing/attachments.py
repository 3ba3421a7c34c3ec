"""Reading a report's attachments, and writing them into a folder and nowhere else."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterable
from itertools import count
from pathlib import Path

from checker.errors import InputError, Problem
from checker.files import PathLike, read_file
from checker.signing.embedded import Malformed, embedded_files
from checker.signing.libraries import quieten
from checker.signing.new_files import write_new_files

_MAX_PART_BYTES = 150
_MAX_PARTS = 8
_FORBIDDEN = re.compile(r'[<>:"|?*]')
_DEVICE = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]) *(\.|$)", re.IGNORECASE)


def read_attachments(pdf: bytes, *, name: str = "report") -> dict[str, bytes]:
    """The attachments as the first signer saw them, or as they are if unsigned. This verifies nothing."""
    quieten()
    from checker.signing.integrity import first_signed_catalog, open_pdf, unreadable

    reader = open_pdf(pdf, name)
    try:
        return dict(embedded_files(first_signed_catalog(reader)))
    except Malformed as error:
        raise InputError(Problem(str(error), "Get a fresh copy of the report.", name)) from None
    except MemoryError:
        raise
    except Exception:  # a damaged PDF makes the parser raise almost anything
        raise unreadable(pdf, name) from None


def intact_attachments(pdf: bytes, *, name: str = "report") -> tuple[dict[str, bytes], bool]:
    """The attachments of a report that was not altered, and whether it is signed. Who signed is not judged."""
    quieten()
    from checker.signing.integrity import inspect_pdf

    inspection = inspect_pdf(pdf, name)
    inspection.require_intact(name, "read")
    return read_attachments(pdf, name=name), inspection.signed


def extract_attachments(pdf: bytes, folder: PathLike, *, name: str = "report") -> list[Path]:
    """Write an intact report's attachments into `folder`, all or none. Returns their paths, in the report's order."""
    attachments, _ = intact_attachments(pdf, name=name)
    places = safe_places(attachments)
    root = Path(folder)
    files = {root.joinpath(*places[each]): data for each, data in attachments.items()}
    problems = [problem for path, data in files.items() if (problem := _obstacle(root, path, data))]
    if problems:
        raise InputError(*problems)
    write_new_files({path: data for path, data in files.items() if not os.path.lexists(path)})
    return list(files)


def safe_places(names: Iterable[str]) -> dict[str, tuple[str, ...]]:
    """A relative path for each name, which is harmless and its own on Linux, macOS and Windows alike."""
    wanted = {name: _safe_parts(name) for name in names}
    taken = {_folded(parts[:depth]) for parts in wanted.values() for depth in range(1, len(parts))}
    places = {}
    # Names that need no change choose first, so that a look-alike never takes the place of `result.json`.
    for name in sorted(wanted, key=lambda name: ("/".join(wanted[name]) != name, name != name.lower())):
        place = wanted[name]
        last = Path(place[-1])
        numbers = count(2)
        while _folded(place) in taken:
            place = (*place[:-1], f"{last.stem}-{next(numbers)}{last.suffix}")
        taken.add(_folded(place))
        places[name] = place
    return places


def _folded(parts: tuple[str, ...]) -> str:
    return unicodedata.normalize("NFC", "/".join(parts)).casefold()


def _safe_parts(name: str) -> tuple[str, ...]:
    parts = [part for part in re.split(r"[/\\]", name) if part not in ("", ".", "..")]
    return tuple(map(_safe_part, parts[-_MAX_PARTS:])) or ("attachment",)


def _safe_part(part: str) -> str:
    part = _FORBIDDEN.sub("_", "".join(letter if letter.isprintable() else "_" for letter in part))
    if len(part.encode()) > _MAX_PART_BYTES:
        ending = Path(part).suffix[:10]
        part = part.encode()[: _MAX_PART_BYTES - len(ending.encode())].decode(errors="ignore") + ending
    part = part.rstrip(". ").lstrip(" ") or "_"
    # A hidden name could be a settings file that some other program runs.
    return f"_{part}" if part.startswith(".") or _DEVICE.match(part) else part


def _obstacle(root: Path, path: Path, data: bytes) -> Problem | None:
    mend = "Extract into an empty folder. Nothing was written."
    if os.path.lexists(root) and not os.path.isdir(root):  # noqa: PTH112 (Path.is_dir may raise)
        return Problem("is not a folder", mend, str(root))
    step = root
    for part in path.relative_to(root).parts:
        step /= part
        if not os.path.lexists(step):
            return None
        # Comparing real paths also finds a Windows junction.
        if step.is_symlink() or step.resolve().parent != step.parent.resolve():
            return Problem("is a link, which is never followed", mend, str(step))
        if step != path and not step.is_dir():
            return Problem("is in the way of a folder", mend, str(step))
    if not path.is_file() or path.stat().st_size != len(data) or read_file(path) != data:
        return Problem("already exists and differs from the attachment", mend, str(path))
    return None
