"""The program's names and flags as an engineer says them: wall_size becomes wall size, and true becomes yes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from checker.assess.results import Result
from checker.formula.lines import Fact
from checker.job.table import row_label
from checker.render.report.notation import spaced, tidy
from checker.rules.declarations import fields_of, params_of
from checker.rules.fields import Field
from checker.rules.rule import Rule

_NAME = re.compile(r"(?<![\w./-])[a-z]{2,}(?:_[a-z0-9]+)+(?![\w/-]|\.\w)")
_FLAGS = {"true": "yes", "false": "no"}
_ABSENT = " is not given"
_LONG_LIMIT = 60


def said(value: str) -> str:
    """A flag or a choice. Initials with a number, such as en_1993_1_9, are a document's designation."""
    if re.fullmatch(r"([a-z]{2,3}_)+[a-z]?\d{3,}(_\d+)*", value):
        return re.sub(r"(?<=[a-z])_(?=\d)", " ", value).replace("_", "-").upper()
    if found := re.fullmatch(r"([a-z]{2,4})_([a-z]\d+)_(\d+)", value):
        return "{} {}.{}".format(*found.groups()).upper()
    return _FLAGS.get(value) or spaced(re.sub(r"^(\w+)_\1$", r"\1-\1", value))


def value_in_words(text: str, field: Field) -> str:
    return text if field.type == "text" else said(text) if field.type in ("choice", "flag") else tidy(text)


def plain(text: str) -> str:
    """A rule's own prose. Not for a text that may hold a user's names."""
    text = re.sub(r"(?<![^\s±])\d+(\.\d+)?(e-?\d+(?= )| deg\b)", lambda found: tidy(found[0]), text)
    return _NAME.sub(lambda found: said(found[0]), re.sub(r"`([^`]+)`", r"“\1”", text))


def with_fields_in_words(text: str, rule: Rule) -> str:
    """Only the rule's own fields are touched, so the text may name features."""
    fields = {*fields_of(rule), *params_of(rule)}
    text = re.sub(r"(?<=\d)\*(?=[A-Za-z]\b)", "·", text)
    return _NAME.sub(lambda found: spaced(found[0]) if found[0] in fields else found[0], text)


def when_met(limit: str) -> str:
    """A long limit without its closing words in brackets, which advise whoever is outside it."""
    return re.sub(r" \([a-z]+,? [^()]+\)$", "", plain(limit)) if len(limit) > _LONG_LIMIT else plain(limit)


def feature_name(result: Result, rule: Rule) -> str:
    """A bare number takes its kind before it."""
    return result.feature if re.search(r"[^\W\d_]", result.feature) else f"{spaced(rule.kind)} {result.feature}"


def result_name(result: Result, rule: Rule) -> str:
    return row_label(feature_name(result, rule), result.group, result.case)


def facts_in_words(facts: Sequence[Fact]) -> Iterator[Fact]:
    """The fields that are not given make one fact, where the first of them stood."""
    absent = [fact for fact in dict.fromkeys(facts) if not fact.left and fact.words.endswith(_ABSENT)]
    names = [spaced(fact.words.removesuffix(_ABSENT)) for fact in absent]
    for fact in dict.fromkeys(facts) if absent else facts:
        if len(absent) > 1 and fact in absent:
            if fact == absent[0]:
                yield Fact(f"{', '.join(names[:-1])} and {names[-1]} are not given")
        elif not fact.left and (found := re.fullmatch(r"(\w+) is (\w+|not given)", fact.words)):
            yield Fact(spaced(found[1]) + (": " if found[2] in _FLAGS else " is ") + said(found[2]))
        elif not fact.left:
            yield Fact(re.sub(r"^[a-z]{2,}(_[a-z0-9]+)+(?= is )", lambda name: spaced(name[0]), fact.words))
        elif fact.relation == "=" and fact.right and fact.left.result == fact.right.formula:
            # As a table's key: d = 12 mm, and not d = 12 mm = 12 mm.
            yield fact._replace(left=fact.left._replace(result=None))
        else:
            yield fact
