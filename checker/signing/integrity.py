"""Whether a report is as its signers left it: signatures, later revisions and attachments."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader

from checker.errors import InputError, Problem
from checker.files import MAX_FILE_BYTES, too_large
from checker.signing import overlays
from checker.signing.embedded import Malformed, embedded_files
from checker.signing.manifest import Contents, check_contents
from checker.signing.page_one import verdict_shown
from checker.signing.reader import Reader
from checker.signing.revisions import Additions, read_additions
from checker.signing.signatures import FIELD_PREFIX, Signature, read_signature

MAX_SIGNATURES = 20
MAX_REVISIONS = 200
_SIGNATURE_TRACE = re.compile(rb"/ByteRange\s*\[|/ETSI\.CAdES\.detached")
_UNREADABLE = "The report was altered or damaged: it was signed, but its structure can no longer be read."

# A damaged PDF makes the parsers raise anything from KeyError to RecursionError. So `except Exception` is meant
# throughout this file, and each one ends in a fault or a refusal.


@dataclass(frozen=True)
class Inspection:
    """`faults` is empty for an intact report, signed or not. `signed` is true even if the signatures are damaged.

    `misleading` says where the pages, as they were signed, may show something other than the attached result.
    """

    signed: bool
    signatures: tuple[Signature, ...]
    contents: Contents
    faults: tuple[str, ...]
    additions: Additions = field(default_factory=Additions)
    misleading: tuple[str, ...] = ()
    shows_verdict: bool = False

    def require_plain(self, name: str, action: str) -> None:
        mend = f"It cannot be {action}: get the original without comments, or run the check again with other templates."
        if self.misleading:
            raise InputError(*(Problem(each, mend, name) for each in self.misleading))

    def require_intact(self, name: str, action: str) -> None:
        if self.faults:
            mend = f"Only an intact report can be {action}: get the original, or run the check again."
            *first, last = self.faults
            raise InputError(*(Problem(fault, file=name) for fault in first), Problem(last, mend, name))


def open_pdf(pdf: bytes, name: str) -> PdfFileReader:
    if len(pdf) > MAX_FILE_BYTES:
        raise too_large(name)
    try:
        reader = Reader(pdf)
        encrypted = reader.encrypt_dict is not None
        if not encrypted:
            reader.root["/Pages"]
    except Exception:
        raise unreadable(pdf, name) from None
    if encrypted:
        raise InputError(Problem("is an encrypted PDF, which no report is", "Give the report as written.", name))
    return reader


def unreadable(pdf: bytes, name: str) -> InputError:
    if b"%PDF-" in pdf[:1024]:
        return InputError(Problem("is a damaged PDF and cannot be read", "Get a fresh copy of the report.", name))
    return InputError(Problem("is not a PDF", "Give a PDF report that this checker wrote.", name))


def first_signed_catalog(reader: PdfFileReader) -> Any:
    """The document as its first signer saw it. `reader.root` would hand over whatever was swapped in later."""
    signatures = reader.embedded_regular_signatures
    return reader.get_historical_resolver(signatures[0].signed_revision).root if signatures else reader.root


def inspect_pdf(pdf: bytes, name: str) -> Inspection:
    try:
        reader = open_pdf(pdf, name)
        embedded = reader.embedded_regular_signatures
        catalog = first_signed_catalog(reader)
        original_length = reader.xrefs.get_xref_container_info(0).end_location
    except Exception as error:
        if len(pdf) <= MAX_FILE_BYTES and _signed_by_us(pdf):
            return Inspection(True, (), Contents(), (_UNREADABLE,))
        raise (error if isinstance(error, InputError) else unreadable(pdf, name)) from None
    if len(embedded) > MAX_SIGNATURES:
        raise InputError(Problem(f"has more than the limit of {MAX_SIGNATURES} signatures", file=name))
    if reader.total_revisions > MAX_REVISIONS:
        raise InputError(Problem(f"has more than the limit of {MAX_REVISIONS} revisions", file=name))

    signatures = []
    faults: list[str] = []
    for number, each in enumerate(embedded, 1):
        try:
            signatures.append(read_signature(each, pdf))
            faults += signatures[-1].faults
        except Exception:
            faults.append(f"The report was altered or damaged: signature {number} can no longer be checked.")
    signed = bool(embedded)
    if not signed and _SIGNATURE_TRACE.search(pdf, original_length):
        signed = True
        faults.append("The report was altered: it was signed, and the signature has been removed or damaged.")
    additions = Additions()
    if embedded and faults:
        # Some viewers write the whole file afresh to save a highlight.
        with suppress(Exception):
            faults[:0] = [overlays.COMMENTED.format(comment)] if (comment := overlays.comments(reader.root)) else []
    elif embedded:
        try:
            additions = read_additions(reader, pdf, signatures)
            faults += additions.faults
        except Exception:
            faults.append(_UNREADABLE)

    try:
        contents = check_contents(embedded_files(catalog))
    except Malformed as error:
        contents = Contents(faults=(f"The report was altered or damaged: {error}.",))
    except MemoryError:  # the computer's fault, and not the report's
        raise
    except Exception:
        contents = Contents(faults=("The report was altered or damaged: its attachments cannot be read.",))
    faults += contents.faults
    inspection = Inspection(signed, tuple(signatures), contents, tuple(faults), additions)
    if faults or contents.verdict is None:
        return inspection
    return _with_pages_read(inspection, pdf, catalog, embedded, contents.verdict)


def _with_pages_read(
    inspection: Inspection, pdf: bytes, catalog: Any, embedded: Sequence[Any], verdict: str
) -> Inspection:
    try:
        own = [each.sig_field.container_ref.idnum for each in embedded[:1]]
        comment = overlays.comments(catalog, but=own, fields=True)
        shown = verdict_shown(pdf, verdict, inspection.contents.component)
    except Exception:
        return replace(inspection, faults=("The report was altered or damaged: its pages cannot be read.",))
    misleading = []
    if comment:
        before = "was signed with" if embedded else "has"
        misleading.append(f"The report {before} {comment}. A comment can cover anything, even the verdict.")
    if shown and shown != verdict:
        page, attached = (each.replace("_", " ").upper() for each in (shown, verdict))
        misleading.append(f"Page one shows {page}, but the report's verdict is {attached}.")
    return replace(inspection, misleading=tuple(misleading), shows_verdict=shown is not None)


def _signed_by_us(pdf: bytes) -> bool:
    # Two marks, so that no one changed byte hides both.
    return FIELD_PREFIX.encode() in pdf or (b"/Reason (Role" in pdf and bool(_SIGNATURE_TRACE.search(pdf)))
