"""A job as one file: a ZIP archive that holds a component, and beside it every file that the component names."""

from __future__ import annotations

import io
import zipfile
from pathlib import PurePosixPath, PureWindowsPath

from checker.errors import InputError, Problem, quoted
from checker.files import MAX_ATTACHED_BYTES, MAX_FILE_BYTES, Source
from checker.read.library import DATA_SUFFIXES
from checker.read.sources import decoded
from checker.read.tree import Keys, parse_tree


def bundled(component: Source) -> bytes:
    """Unpacked, it is a folder in which the same component runs."""
    files, archive = {**(component.beside or {})}, io.BytesIO()
    if component.name in files:
        raise InputError(Problem("the component has the name of one of its files", "Rename one.", component.name))
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, data in {component.name: component.data, **files}.items():
            if PureWindowsPath(name).anchor or ".." in PureWindowsPath(name).parts:
                raise InputError(Problem(f"{quoted(name)} is not in or below the component's folder", "Rename it."))
            packed.writestr(member_name(name), data)
    return archive.getvalue()


def unbundled(archive: Source) -> Source:
    """The component, with the other files beside it. Nothing is written to disk."""
    files = _members(archive)
    components = [name for name in files if name.lower().endswith(DATA_SUFFIXES) and _is_component(name, files[name])]
    if len(components) != 1:
        message = f"it holds {' and '.join(map(quoted, components[:5])) or 'no component that can be read'}"
        raise InputError(Problem(message, "A saved job has one component. Unpack it, and name that.", archive.name))
    path = PurePosixPath(components[0])
    data, folder = files.pop(components[0]), components[0].removesuffix(path.name)
    beside = {name.removeprefix(folder): each for name, each in files.items() if name.startswith(folder)}
    return Source(path.name, data, beside=beside)


def member_name(name: str) -> str:
    return PureWindowsPath(name).as_posix()


def _members(archive: Source) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(archive.data)) as packed:
            members = [each for each in packed.infolist() if not each.is_dir() and "/._" not in f"/{each.filename}"]
            sizes = [0, *(each.file_size for each in members)]
            if max(sizes) > MAX_FILE_BYTES or sum(sizes) > MAX_ATTACHED_BYTES:
                raise InputError(Problem("it unpacks to more than the limit", "Split the job.", archive.name))
            files = {member_name(each.filename): _unpacked(packed, each, archive.name) for each in members}
    except InputError:
        raise
    # Each sort of damage, and each decompressor, has an error of its own.
    except Exception:
        message = "this is not a whole ZIP archive, or it has a password"
        raise InputError(Problem(message, "Save the job again.", archive.name)) from None
    if len(files) < len(members):
        raise InputError(Problem("it holds two files of one name", "Save the job again.", archive.name))
    return files


def _unpacked(packed: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    """A member may hold far more than it says. Only with these two methods does zipfile stop at the size asked for."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        message = f"{quoted(member.filename)} is packed in a way that no saved job is"
        raise InputError(Problem(message, "Unpack the archive, and name the component.", name))
    with packed.open(member) as stream:
        return stream.read(member.file_size + 1)


def _is_component(name: str, data: bytes) -> bool:
    try:
        root = parse_tree(decoded(Source(name, data), []), name, [])
    except InputError:
        return False
    # A ruleset has a version, and a result a verdict.
    return isinstance(root, Keys) and not root.entries.keys() & {"version", "checks", "extends", "verdict", "materials"}
