"""What stands beside the words that nothing was found, such as who examined which part, and with what result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from checker.errors import Problem
from checker.job.table import Batch, names_of
from checker.read.logs.alarms import add_remarks
from checker.read.logs.batches import Batches
from checker.read.logs.columns import TableColumns
from checker.read.logs.grid import Grid
from checker.read.logs.group_lists import Register
from checker.read.logs.headers import Header, Heading
from checker.read.logs.tables import Clean, LogTable, Run
from checker.read.logs.vocabulary import UNITS, UNREAD, Vocabulary


def clean_batches(
    grid: Grid,
    rows: Sequence[Clean],
    vocabulary: Vocabulary,
    register: Register,
    marks: set[str],
    kind: str,
    problems: list[Problem],
) -> Iterator[Batch]:
    """An entry for each row, named by its record. A fault in a value of the group's own decides nothing here."""
    telling = vocabulary.notes | vocabulary.beside_nothing
    wanted = (telling | vocabulary.title_fields) & vocabulary.kinds[kind].keys()
    for header, alike in groupby(rows, lambda each: each.header):
        own, faults = list(alike), list[Problem]()
        runs = [list(run) for _, run in groupby(own, lambda each: id(each.titles))]
        header = header or Header(own[0].row, own[0].row + 1, (Heading(0, "", UNREAD, ()),))
        table = LogTable(grid, header, [Run(np.array([each.row for each in run]), run[0].titles) for run in runs])
        columns = TableColumns(table, vocabulary, register, [])
        for alarms in vocabulary.alarms if own[0].header else ():
            add_remarks(columns, alarms)
        columns.cells = {
            name: cells._replace(texts=["" if vocabulary.says_nothing_found(text) else text for text in cells.texts])
            for name, cells in columns.cells.items()
            if name in wanted or name == UNITS
        }
        for batch in Batches(columns, marks, [kind], faults).read(""):
            yield batch._replace(ids=[each.record for each in own], groups=names_of([each.group for each in own]))
        problems += (each for each in faults if each.field in telling)
