"""What was added to a report after its first signature. Each addition must be a signature or a renewal, and no more."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from pyhanko.pdf_utils.metadata.xmp_xml import parse_xmp
from pyhanko.pdf_utils.reader import HistoricalResolver, PdfFileReader
from pyhanko.sign.diff_analysis import (
    DEFAULT_DIFF_POLICY,
    ModificationLevel,
    StandardDiffPolicy,
    SuspiciousModification,
)
from pyhanko.sign.fields import MDPPerm

from checker.signing import listing, overlays
from checker.signing.signatures import Signature, TimeStamp, read_renewal
from checker.signing.validation_data import ValidationData, validation_data_of

# pyHanko's own policy lets a revision carry objects that nothing refers to.
_RENEWAL_POLICY = StandardDiffPolicy(
    DEFAULT_DIFF_POLICY.global_rules, DEFAULT_DIFF_POLICY.form_rule, ignore_orphaned_objects=False
)
# What any program rewrites when it saves a file.
_SAVING_MARKS = {"ModDate", "ModifyDate", "MetadataDate", "Producer", "InstanceID"}


@dataclass(frozen=True)
class Additions:
    """`renewals` are the document time stamps, by their revisions. With a fault, nothing else is given."""

    renewals: dict[int, TimeStamp] = field(default_factory=dict)
    validation_data: ValidationData = field(default_factory=ValidationData)
    faults: tuple[str, ...] = ()


def read_additions(reader: PdfFileReader, pdf: bytes, signatures: Sequence[Signature]) -> Additions:
    """For sound signatures. Raises whatever the parsers raise."""
    first = signatures[0].revision
    earlier = [number for _, number in overlays.places(reader.get_historical_resolver(first).root)]
    if comment := overlays.comments(reader.root, but=earlier):
        return Additions(faults=(overlays.COMMENTED.format(comment),))
    renewals = {}
    for number, each in enumerate(reader.embedded_timestamp_signatures, 1):
        if (stamp := read_renewal(each, pdf)) is None:
            return Additions(faults=(f"The report was altered: its bytes no longer match renewal {number}.",))
        renewals[each.signed_revision] = stamp
    if faults := _changes(reader, pdf, signatures):
        return Additions(faults=tuple(faults))
    # From every revision, so that a later one cannot drop an unwelcome list.
    data = ValidationData()
    for number in range(first, reader.total_revisions):
        data |= validation_data_of(reader.get_historical_resolver(number))
    return Additions(renewals, data)


def _changes(reader: PdfFileReader, pdf: bytes, signatures: Sequence[Signature]) -> list[str]:
    signed = {signature.revision: signature for signature in signatures}
    seals = {each.signed_revision: each for each in reader.embedded_signatures}
    first = sealed = min(signed)
    if min(seals) < first or len(seals) != len(reader.embedded_signatures):
        return ["The report was altered between its signatures."]
    original = reader.get_historical_resolver(first)
    who, end = signed[first].who, _sealed_length(seals[first])

    def added(number: int) -> list[str]:
        if number < max(signed):
            return ["The report was altered between its signatures."]
        return [f"The report was altered: something was added after the signature of {who}."]

    for number in range(first + 1, reader.total_revisions):
        old, new, start = reader.get_historical_resolver(sealed), reader.get_historical_resolver(number), end
        if number in signed:
            end = _sealed_length(seals[number])
            is_signature = _adds_a_signature(old, new, seals[first].docmdp_level)
            if not (is_signature and listing.hides_nothing(reader, pdf, number, start, end)):
                return [f"The report was altered after the signature of {who}, by more than a further signature."]
            who = signed[number].who
        elif _renews(old, new, stamped=number in seals) and (reached := listing.end_of(reader, pdf, number, start)):
            end = _sealed_length(seals[number]) if number in seals else reached
            if not listing.hides_nothing(reader, pdf, number, start, end):
                return added(number)
        else:
            return added(number)
        if _description(new) != _description(original):
            if number > max(signed):
                return added(number)
            return ["The report was altered after its first signature: its title or description was changed."]
        sealed = number if number in seals else sealed
    if end != len(pdf):
        return added(reader.total_revisions)

    fields = {number: seal.sig_field.container_ref.idnum for number, seal in seals.items()}
    stamps = [fields[number] for number in fields if number not in signed]
    if page := overlays.page_drawn_on(original.root, reader.root, [fields[number] for number in signed], stamps):
        return [f"The report was altered: page {page} was drawn on, outside the free signature boxes."]
    return []


def _sealed_length(seal: Any) -> int:
    _, _, start, length = seal.byte_range
    return int(start + length)


def _adds_a_signature(old: HistoricalResolver, new: HistoricalResolver, certified: MDPPerm | None) -> bool:
    try:
        level = DEFAULT_DIFF_POLICY.apply(old, new, doc_mdp=certified).modification_level
    except SuspiciousModification:
        return False
    return level <= ModificationLevel.FORM_FILLING and certified != MDPPerm.NO_CHANGES


def _renews(old: HistoricalResolver, new: HistoricalResolver, *, stamped: bool) -> bool:
    """It adds validation data or one time stamp, or both."""
    try:
        level = _RENEWAL_POLICY.apply(old, new).modification_level
        data = validation_data_of(new)
    except (SuspiciousModification, ValueError):
        return False
    before = new.reader.get_historical_resolver(new.revision - 1)
    return (
        level <= ModificationLevel.LTA_UPDATES
        and len(new.root["/AcroForm"]["/Fields"]) == len(before.root["/AcroForm"]["/Fields"]) + stamped
        and _settings(new) == _settings(before)
        and (stamped or (bool(data) and _entries(new, "/DSS") != _entries(before, "/DSS")))
    )


def _settings(revision: HistoricalResolver) -> list[object]:
    """pyHanko lets these change, and with some a reader would draw the signature blocks afresh."""
    form = _entries(revision, "/AcroForm")
    return [_entries(revision, "/MarkInfo"), {key: form[key] for key in form.keys() - {"/Fields", "/SigFlags"}}]


def _entries(revision: HistoricalResolver, name: str) -> dict[str, bytes]:
    if name not in revision.root:
        return {}
    return {key: _written(revision.root[name][key]) for key in revision.root[name]}


def _written(value: Any) -> bytes:
    text = io.BytesIO()
    value.write_to_stream(text)
    return text.getvalue()


def _description(revision: HistoricalResolver) -> list[object]:
    """The title and its like, from both places where a PDF keeps them."""
    description: list[object] = []
    if "/Info" in revision.trailer_view:
        # An earlier revision's trailer would itself resolve to the latest object.
        entries = revision.get_object(revision.trailer_view.raw_get("/Info").reference)
        description.append({key: str(entries[key]) for key in entries if key[1:] not in _SAVING_MARKS})
    if "/Metadata" in revision.root:
        for part in parse_xmp(io.BytesIO(revision.root["/Metadata"].data)):
            description += [(name, value) for name, value in part if name.local_name not in _SAVING_MARKS]
    return description
