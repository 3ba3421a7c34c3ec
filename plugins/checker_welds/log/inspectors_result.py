"""The inspector's own result. An acceptance must be spelt out in full; a rejection counts wherever it stands."""

import re
from functools import partial

import numpy as np

from checker.sdk import Entries
from checker_welds.columns import Indices, Mask
from checker_welds.flaw_log import DECIDING, NOTHING_FOUND
from checker_welds.log.fields import each_distinct, is_blank

# Of several results for one row, the last of these counts.
UNSTATED, ACCEPTED, REJECTED, RESHOOT, UNKNOWN = range(5)
_NO_SUCH_WORD = 5
WORDS = ("", "accepted", "rejected", "reshoot", "not understood")

_FINE = "|".join(
    [
        r"acc(?:ept(?:ed|able)?)?|acpt|a|ok(?:ay)?|pass(?:ed)?|sat(?:isfactory)?|good|clean|sound|compl(?:ies|iant)",
        r"conform(?:s|e|ing)?|no repair(?: required| needed)?|(?:use|leave) as is|within (?:code|limits|spec)|[✓✔☑]",
        r"approved|meets (?:code|spec)|in (?:code|spec)|record(?:able|ed)?(?: only)?",
        r"e|erfüllt|i ?o|zulässig|accept[ée]e?|aceptad[oa]|aceptable|годен|годно|after (?:repair|re ?shoot)",
        *(" ".join(re.findall(r"\w+", phrase.casefold())) for phrase in NOTHING_FOUND),
    ]
)
# Long patterns are compiled when a log first needs them.
_ACCEPTS = (
    rf"(?:{_FINE})(?: (?:{_FINE}|indications?|[urv]t))*"
    r"(?: (?:to |per |as per )?(?:code|(?:api|asme|aws|iso|en)\b[ a-z]?(?:[ b-d\d]|sec(?:tion)?|level|viii)*))?"
)
_REJECTS = (
    r"^(?:r|f|ne|n ?i ?o|n ?ok|ng|nc|co|c o|[✗✘])$|\b(?:rej|repair|rep\b|fail|cut ?out|re ?weld|rework|unsat|unaccept"
    r"|no[nt] ?(?:acc|ok|conform|compl[iy]|sat|pass)|nicht |unzulässig|refus|rechaz|брак|не ?год|ремонт|исправ|вырез)"
)
_RESHOOTS = (
    r"^r ?s$|\b(?:re ?(?:shoo?t|take|test|scan|exam|inspect|x ?ray|do)|pending|hold|inconclusive|partial"
    r"|incomplete(?! (?:fusion|pen|joint|root))|not (?:examined|tested|inspected|scanned|done|complete)"
    r"|wiederhol|nachprüf|пересв|пересн)"
)
_TICK = re.compile(r"(?i)x|y|yes|true|1|ja|да|[✓✔☑☒√*]")
_NO = re.compile(r"(?i)n|no|false|nein|нет")
_NO_TICK = re.compile(r"(?i)0 ?%?|off|[☐□]")
_TICKED = {"marked_accepted": ACCEPTED, "marked_rejected": REJECTED, "marked_reshoot": RESHOOT}


def read(entries: Entries) -> Indices:
    """Each entry's result. A word that is not known is a doubt, but for one that may be about something else."""
    results = np.zeros(len(entries.ids), dtype=np.intp)
    for name in ("inspector_result", "inspection_status", *_TICKED):
        notes = entries.values(name)
        own = each_distinct(notes, partial(_result, _TICKED.get(name)), UNSTATED, np.intp)
        for index in np.flatnonzero(own == _NO_SUCH_WORD).tolist():
            own[index] = UNKNOWN if name != "inspection_status" and entries.is_in_row(index, name) else UNSTATED
        entries.doubt(
            own == UNKNOWN,
            name,
            lambda at: f"the inspector's result “{notes[at]}” is not understood",  # noqa: B023
            "Write accepted, rejected or reshoot, or say what the word means under `logs`, as in "
            f"`values: {{{name}: {{WORD: accepted}}}}`.",
        )
        results = np.maximum(results, own)
    return results


def is_incomplete(entries: Entries, results: Indices) -> Mask:
    """A rejection with nothing found is of the examination itself."""
    return np.asarray((results == RESHOOT) | ((results == REJECTED) & ~entries.is_feature))


def honour(entries: Entries, results: Indices, examined_again: Mask) -> None:
    entries.object_to(entries.is_feature & (results == REJECTED), "workmanship", "the inspector rejected an indication")
    if entries.covered.isdisjoint(DECIDING):
        return
    groups, still_open = entries.groups, is_incomplete(entries, results) & ~examined_again
    for result, words in (
        (RESHOOT, "marked {} to be examined again"),
        (REJECTED, "rejected {}, though no indication is listed"),
    ):
        entries.doubt(
            still_open & (results == result),
            "group",
            lambda at: f"the inspector {words.format(groups[at] or 'this weld')}",  # noqa: B023
            "Log the new examination under the weld's name with RS after it, or with R1 after a repair.",
        )


def _result(ticked: int | None, note: str) -> int:
    """Of the columns that a note joins, a rejection in one counts though another is not understood."""
    found = {_one_result(ticked, part.strip()) for part in note.split(" | ")}
    return max(found & {REJECTED, RESHOOT, UNKNOWN} or found)


def _one_result(ticked: int | None, word: str) -> int:
    if is_blank(word) or (ticked and _NO_TICK.fullmatch(word)):
        return UNSTATED
    if ticked and _TICK.fullmatch(word):
        return ticked
    if ticked and _NO.fullmatch(word):
        return REJECTED if ticked == ACCEPTED else UNSTATED
    # On a printed form, only the word after a ticked box counts.
    word = re.sub(r"[☐□][^☐□☑☒]*", "", word) if word[0] in "☐□☑☒" else word
    plain = " ".join(re.findall(r"\w+|[✓✔✗✘?]", word.casefold()))
    if re.fullmatch(_ACCEPTS, plain):
        return ACCEPTED
    return RESHOOT if re.search(_RESHOOTS, plain) else REJECTED if re.search(_REJECTS, plain) else _NO_SUCH_WORD
