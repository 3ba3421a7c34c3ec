"""A ruleset's own copies of the tables of limits, put in the place of those that its rules and steps bring."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from checker.errors import RuleDefinitionError
from checker.job.ruleset import Check, Derivation
from checker.read.ruleset.files import OpenFile
from checker.read.tree import Keys, plain
from checker.rules.declarations import tables_of, trace_of, with_tables
from checker.rules.rule import Rule
from checker.rules.steps import GroupStep
from checker.rules.table_rows import BadRow
from checker.rules.tables import LimitTable


class OwnTables(NamedTuple):
    """`written` is each copy as the file has it, and `overrides` says what was replaced."""

    copies: Mapping[str, LimitTable]
    written: Mapping[str, Any]
    overrides: Sequence[str]

    def in_check(self, check: Check) -> Check:
        """A copy stands among the params, so that a change to it voids the check's waivers."""
        own = self._used_by(check.rule)
        return check._replace(
            rule=with_tables(check.rule, own) if own else check.rule,
            params={**check.params, **own},
            fallback=tuple(map(self.in_check, check.fallback)),
        )

    def in_step(self, derivation: Derivation) -> Derivation:
        return derivation._replace(params={**derivation.params, **self._used_by(derivation.step)})

    def _used_by(self, declared: Rule | GroupStep) -> dict[str, LimitTable]:
        return {name: copy for name, copy in self.copies.items() if name in tables_of(declared)}


def own_tables(files: Sequence[OpenFile], used: Sequence[Rule | GroupStep]) -> OwnTables:
    """A later file's copy takes the place of an earlier one's."""
    copies, written, overrides = {}, {}, {}
    for file in (file for file in files if "tables" in file.keys.entries):
        shipped = {name: table for each in used for name, table in tables_of(each).items()}
        listed = file.document.keys(file.keys.entries["tables"], "tables")
        for name, tree in listed.entries.items():
            if name not in shipped:
                file.document.unknown_key(listed, name, "a table of this ruleset's rules", shipped)
                continue
            keys = file.document.keys(tree, "table", ("source", "rows"), ("source", "rows"))
            if copy := _copy(file, keys, shipped[name], used):
                copies[name], written[name] = copy, plain(tree)
                overrides[name] = f"The table {name} is replaced by the copy in {file.title}: {copy.source}."
    return OwnTables(copies, written, list(overrides.values()))


def _copy(file: OpenFile, keys: Keys, shipped: LimitTable, used: Sequence[Rule | GroupStep]) -> LimitTable | None:
    source, rows = (file.document.text(keys, key) for key in ("source", "rows"))
    if not source or not rows:
        return None
    try:
        copy = shipped.replaced(source, rows)
        for rule in (each for each in used if isinstance(each, Rule) and shipped.name in tables_of(each)):
            trace_of(with_tables(rule, {shipped.name: copy}))
    except (BadRow, RuleDefinitionError) as error:
        fault = error if isinstance(error, BadRow) else error.__cause__
        if not isinstance(fault, BadRow):
            raise
        mend = fault.mend if "\n" in rows.strip() else "Write `rows: |`, and each row on a line of its own below it."
        file.document.note(keys.key_lines["rows"] + 1 + fault.line, shipped.name, fault.message, mend)
        return None
    return copy
