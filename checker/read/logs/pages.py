"""Every page that a log speaks of must be there, in its own file or in another of the job."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from checker.errors import quoted
from checker.job.doubts import Doubt, doubt_at
from checker.read.logs.cell_text import PAGE
from checker.read.logs.sheets import REPEATED_HEADER, Sheet
from checker.read.logs.vocabulary import Vocabulary

_EARLIER, _LATER = "earlier pages", "later pages"
_GOES_ON = re.compile(
    r"(?i)\b(?:continue[sd]|cont(?:'?d)?\.?) (?:overleaf|on (?:the )?(?:next|following|page|sheet))|\bto be continued"
    r"|\bfortsetzung (?:auf|folgt)"
)
_OF_ANOTHER_PAPER = re.compile(r"(?i)\b(?:drawing|dwg|drg|isometric|procedure|wps|see)\b[^\t]*$")


class _Mark(NamedTuple):
    """`page` and `pages` are 0 where it only says that the log goes on."""

    row: int
    text: str
    page: int
    pages: int


class Pages:
    def __init__(self) -> None:
        self._seen = Counter[tuple[int, int]]()
        self._files: list[list[_Mark]] = []
        # A doubt is raised only if no other file has the page. The number is that of the mark's own file.
        self._without_later: list[tuple[int, _Mark, Doubt]] = []
        self._without_earlier: list[tuple[_Mark, Doubt]] = []

    def add(self, sheets: Sequence[Sheet], vocabulary: Vocabulary) -> None:
        """The sheets of one file. Any sheet may be the next page of the one before it."""
        marks, file = [list(_marks(sheet)) for sheet in sheets], len(self._files)
        self._files.append([mark for own in marks for mark in own])
        self._seen.update({(mark.page, mark.pages) for mark in self._files[file]})
        if not vocabulary.leaves_out(_LATER) and marks and marks[-1]:
            last = max(marks[-1], key=lambda mark: (mark.row, mark.pages))
            if (last.page < last.pages or not last.pages) and not _goes_on(sheets[-1], marks[-1][0], last):
                self._without_later.append((file, last, _doubt(sheets[-1], last, "no later page", _LATER)))
        if not vocabulary.leaves_out(_EARLIER):
            for sheet, mark in _after_a_gap(sheets, marks):
                self._without_earlier.append((mark, _doubt(sheet, mark, f"no page {mark.page - 1}", _EARLIER)))

    def doubts(self) -> Iterator[Doubt]:
        """A file that numbers no page may be the next of the one before it, or come before any other."""
        numbers = [{each.page for each in own} - {0} for own in self._files]
        for file, mark, doubt in self._without_later:
            is_numbered = mark.pages and self._seen[mark.page + 1, mark.pages] >= self._seen[mark.page, mark.pages]
            following = numbers[file + 1 : file + 2]
            if not is_numbered and not any(not own or (not mark.pages and 1 not in own) for own in following):
                yield doubt
        for mark, doubt in self._without_earlier if all(numbers) else ():
            if self._seen[mark.page - 1, mark.pages] < self._seen[mark.page, mark.pages]:
                yield doubt


def _doubt(sheet: Sheet, mark: _Mark, lacking: str, key: str) -> Doubt:
    message, entry = f"the log says {quoted(mark.text)}, but {lacking} was given", {"columns": {key: "-"}}
    return doubt_at(sheet.grid.place(mark.row), message, "Add the rest.", entry=entry, if_so="If the rest has no rows")


def _after_a_gap(sheets: Sequence[Sheet], marks: Sequence[Sequence[_Mark]]) -> Iterator[tuple[Sheet, _Mark]]:
    """The first page that does not follow the one before it. Any earlier sheet or table may be an unnumbered page."""
    numbered = [(sheet, mark) for sheet, own in zip(sheets, marks, strict=True) for mark in own if mark.pages]
    if numbered and numbered[0][0] is sheets[0] and numbered[0][1].page > 1 and _is_on_first_page(*numbered[0]):
        yield numbered[0]
        return
    for (earlier_sheet, earlier), (sheet, mark) in pairwise(numbered):
        is_next_sheet = sheets.index(sheet) <= sheets.index(earlier_sheet) + 1
        if mark.pages == earlier.pages and mark.page > earlier.page + 1 and is_next_sheet:
            yield sheet, mark
            return


def _is_on_first_page(sheet: Sheet, mark: _Mark) -> bool:
    """It heads every row, or it ends rows that have one header."""
    rows, headers = _rows(sheet), _headers(sheet)
    is_heading, is_footer = not (rows < mark.row).any(), not (rows > mark.row).any()
    return is_heading or (is_footer and len(headers) < 2)


def _marks(sheet: Sheet) -> Iterator[_Mark]:
    for row in sorted(sheet.all_skipped()):
        text = "\t".join(filter(None, dict.fromkeys(sheet.grid.row(row))))[:2000]
        spaced = text.replace("\t", " ")
        if (found := PAGE.search(spaced)) and not _OF_ANOTHER_PAPER.search(text[: found.start()]):
            page, pages = (int(number[:6]) for number in re.findall(r"\d+", found[0]))
            yield _Mark(row, found[0], page, pages)
        elif found := _GOES_ON.search(spaced):
            yield _Mark(row, spaced, 0, 0)


def _goes_on(sheet: Sheet, first: _Mark, last: _Mark) -> bool:
    """Where a number heads its page, the next page begins with the next header."""
    rows = _rows(sheet)
    below = rows[rows > last.row]
    if not len(below) or (first.row > rows.min()):
        return bool(len(below))
    return any(below.min() < row < below.max() for row in _headers(sheet))


def _rows(sheet: Sheet) -> NDArray[Any]:
    runs = (run.rows for table in sheet.tables for run in table.runs)
    return np.concatenate([[each.row for each in sheet.clean], *runs])


def _headers(sheet: Sheet) -> list[int]:
    repeats = (row for row, why in sheet.all_skipped().items() if why == REPEATED_HEADER)
    return [*repeats, *(each.header.top for each in sheet.tables)]
