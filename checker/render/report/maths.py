"""Formulas as HTML for maths.css. WeasyPrint cannot set MathML.

A formula is set as a list of pieces, between which a line may break. What fits on a line is one piece. A fraction or a
root too wide for a line is written out with brackets, so that it can break too.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from markupsafe import Markup

from checker.formula.equations import Equation
from checker.formula.expressions import RELATIONS, Expression, binding, needs_brackets
from checker.formula.lines import Fact
from checker.render.labels import printable
from checker.render.report import boxes
from checker.render.report.boxes import Box, row, text
from checker.render.report.notation import spaced, tidy, unit_suffix
from checker.render.report.wording import facts_in_words, plain, said

# In ems: the column that working.css gives to formulas.
LINE_WIDTH = 44.0
# The same column in the smaller type of a condition, and that type's size.
_ASIDE_WIDTH, _ASIDE_SCALE = 50.0, 0.88
_MOST_INDENT = 5.0
_CONTINUED = 1.5
_LONGEST_WORD = 24
_INFIX = {"+": " + ", "-": " − ", "*": "\u2009·\u2009", "/": "/", "and": " and ", "or": " or "}
_INFIX |= {op: f" {sign} " for op, sign in RELATIONS.items()}
_FENCES = {"abs": "|", "floor": "⌊", "ceil": "⌈"}
_FUNCTIONS = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "log10": "log₁₀", "total": "Σ", "sqrt": "√"}
_TURNED = {"≥": "≤", ">": "<"}
_FILTERED = ("total", "least", "greatest", "first", "running_total")

Pieces = list[Box]
# Each with its indent.
Lines = list[tuple[float, Pieces]]


def symbol_html(symbol: str) -> Markup:
    """One symbol, or several with commas between."""
    symbols = (row(*_symbol(each)).html for each in symbol.split(", ") if each)
    return Markup(", ".join(f'<span class="maths">{each}</span>' for each in symbols))


def prose_html(words: str) -> Markup:
    """A rule's description, in which a single letter with a subscript, such as L_1, is a symbol."""
    parts = re.split(r"(?<![\w.])([^\W\d_]_[^\W_]{1,3})(?!\w)", plain(printable(words)))
    return Markup("").join(symbol_html(part) if index % 2 else part for index, part in enumerate(parts))


def expression_html(expression: Expression, width: float = LINE_WIDTH) -> Markup:
    """For use within a line of text."""
    pieces = _Setter(width).pieces(expression)
    return Markup("<wbr>".join(f'<span class="maths">{piece.html}</span>' for piece in pieces))


def equation_html(
    symbol: str, equation: Equation, width: float = LINE_WIDTH, tag: str = "", because: Sequence[Fact] = ()
) -> Markup:
    """symbol = formula = numbers = result, on one line if it fits, or else with its equals signs in a column.

    `tag` follows the result: the item of a list whose numbers these are, or how it is rounded. What chose the
    formula, `because`, follows on the same line if there is room.
    """
    setter = _Setter(width - _MOST_INDENT - 2 * _CONTINUED)
    parts = [setter.pieces(part) for part in equation[2 * _is_constant(equation) :] if part]
    parts[-1] = [_answer(piece) for piece in parts[-1]]
    if tag:
        label = text(f"\u2002({printable(tag)})")
        parts[-1] = _before(parts[-1], label._replace(html=f'<span class="tag">{label.html}</span>'))
    lines = _equation_lines(symbol, parts, width)
    if not because:
        return _html(lines)
    start, last = lines[-1]
    (_, reason), *more = _fact_lines(because, _ASIDE_WIDTH, "as", flat=True)
    if more or start + sum(box.width for box in last) + _ASIDE_SCALE * (row(*reason).width + 2) > width:
        return _html(lines) + Markup('<div class="because">%s</div>') % facts_html(because, _ASIDE_WIDTH, "as")
    last.append(Box(f'<span class="because">\u2003\u2003{row(*reason).html}</span>', 0))
    return _html(lines)


def _is_constant(equation: Equation) -> bool:
    """Whether its formula is only a number in its result's unit, such as a table's entry, and so says nothing more."""
    formula, result = equation.formula, equation.result
    if formula.op == "*" and all(each.op == "number" for each in formula.arguments):
        number, unit = formula.arguments
        formula = formula if number.unit or unit.text else number._replace(unit=unit.unit)
    if result is None or formula.op != "number":
        return False
    return formula.unit == result.unit or (formula.text, formula.unit) == ("0", "")


def _equation_lines(symbol: str, parts: Sequence[Pieces], width: float) -> Lines:
    if not symbol:
        return _lines([parts[0], *(_after(text(" = "), part) for part in parts[1:])], width, 0)
    name, signed = _symbol(symbol), [_after(text(" = "), part) for part in parts]
    indent = row(*name).width
    if indent > _MOST_INDENT:
        return _lines([name, *signed], width, _CONTINUED)
    return _lines([_after(row(*name), signed[0]), *signed[1:]], width, indent)


def facts_html(facts: Sequence[Fact], width: float = LINE_WIDTH, lead: str = "") -> Markup:
    """Comparisons with their numbers put in, as many on a line as fit. `lead` is a word to stand before them."""
    return _html(_fact_lines(facts, width, lead))


def _fact_lines(facts: Sequence[Fact], width: float, lead: str = "", *, flat: bool = False) -> Lines:
    setter, parts = _Setter(width - 3 * _CONTINUED, flat=flat), []
    # Where a rule's choices leave two plain numbers to compare, as in 0 ≤ 0, that is no reason or limit.
    telling = [fact for fact in facts if not (flat or lead) or not (_is_plain(fact.left) and _is_plain(fact.right))]
    statements = list(_statements(telling or facts, setter))
    for index, statement in enumerate(statements):
        if lead:
            statement[0] = _after(text(f"{'and' if index else lead} "), statement[0])
        if index + 1 < len(statements):
            statement[-1] = _before(statement[-1], text(", " if lead else ";\u2003"))
        whole = [piece for part in statement for piece in part]
        parts += [whole] if sum(piece.width for piece in whole) <= width - _CONTINUED else [[], *statement]
    return _lines(parts, width, 0)


def brief_facts_html(facts: Sequence[Fact], width: float) -> Markup:
    """With nothing stacked, so that each takes one line. The numbers put in give way if that makes them fit."""
    setter = _Setter(width - 3 * _CONTINUED, flat=True)
    if sum(box.width for parts in _statements(facts, setter) for part in parts for box in part) > width - 2:
        facts = [fact._replace(left=_without_numbers(fact.left), right=_without_numbers(fact.right)) for fact in facts]
    return _html(_fact_lines(facts, width, flat=True))


def listed_html(items: Sequence[Sequence[str | Expression]], width: float) -> Markup:
    """Items of words and formulas, with semicolons between, as many on a line as fit."""
    setter, parts = _Setter(width - 2 * _CONTINUED, flat=True), []
    for place, item in enumerate(items, 1):
        each = (_words(part) if isinstance(part, str) else setter.pieces(part) for part in item)
        parts.append(
            _before([piece for part in each for piece in part], text(";\u2003" if place < len(items) else "."))
        )
    return _html(_lines(parts, width, 0))


def _is_plain(side: Equation | None) -> bool:
    return side is not None and side.formula.op == "number"


def _without_numbers(side: Equation | None) -> Equation | None:
    return side and side._replace(numbers=None)


def _statements(facts: Sequence[Fact], setter: _Setter) -> Iterator[list[Pieces]]:
    """A lower and an upper limit on one value make one statement."""
    waiting = list(facts_in_words(facts))
    while waiting:
        fact = waiting.pop(0)
        sides = [("", fact.left), (fact.relation, fact.right)]
        following = waiting[0] if waiting else Fact()
        if fact.relation in _TURNED and following.relation in _TURNED.values() and following[:2] == fact[:2]:
            sides = [("", fact.right), (_TURNED[fact.relation], fact.left), (following.relation, following.right)]
            waiting.pop(0)
        parts = [[word] for word in _phrase(fact.words + (": " if fact.left else ""))] if fact.words else []
        for relation, side in sides:
            for index, part in enumerate(filter(None, side or ())):
                sign = " = " if index else relation and f"\u2002{relation}\u2002"
                parts.append(_after(text(sign), setter.pieces(part)))
        yield parts or [[text("")]]


def _lines(parts: Sequence[Pieces], width: float, indent: float) -> Lines:
    """A part begins a new line unless all of it fits on this one. An empty part ends a line."""
    lines: Lines = [(0.0, [])]

    def fits(pieces: Pieces) -> bool:
        start, line = lines[-1]
        return not line or start + sum(box.width for box in (*line, *pieces)) <= width

    for part in parts:
        if not fits(part) or (not part and lines[-1][1]):
            lines.append((indent, []))
        for piece in part:
            if not fits([piece]):
                lines.append((indent + _CONTINUED, []))
            lines[-1][1].append(piece)
    return lines


def _html(lines: Lines) -> Markup:
    styles = (f' style="padding-left:{start:.2f}em"' if start else "" for start, _ in lines)
    return Markup(
        "".join(
            f'<div class="maths"{style}>{"".join(box.html for box in line)}</div>'
            for style, (_, line) in zip(styles, lines, strict=True)
        )
    )


class _Setter:
    """In a `flat` formula, such as an exponent, nothing is stacked."""

    def __init__(self, width: float, *, flat: bool = False) -> None:
        self._width, self._flat = width, flat

    def pieces(self, expression: Expression) -> Pieces:
        op, arguments = expression.op, expression.arguments
        if op == "number":
            return [_number(expression)]
        if op in ("symbol", "words"):
            return self._joined(_symbol(expression.text) if op == "symbol" else _words(said(expression.text)))
        if op in ("/", "ratio"):
            return self._quotient(expression._replace(op="/"))
        if op == "^":
            return self._power(expression)
        if op == "negative":
            return _after(text("−"), self._operand(expression, 0))
        if op in _INFIX:
            left, right = self._operand(expression, 0), self._operand(expression, 1)
            return self._joined(left, _after(text(_INFIX[op]), right))
        parts = [self.pieces(argument) for argument in arguments]
        if op in _FENCES:
            return self._fenced(parts[0], _FENCES[op])
        if op == "sqrt" and not self._flat and len(parts[0]) == 1 and parts[0][0].width + 1 <= self._width:
            return [boxes.root(parts[0][0])]
        if op == "if" and len(parts) == 3:
            condition, then, otherwise = parts
            return self._fenced(self._joined(then, _after(text(" if "), condition), _after(text(", else "), otherwise)))
        between = text(", where " if op in _FILTERED else ", ")
        listed = self._joined(*(_before(part, between) for part in parts[:-1]), *parts[-1:])
        return _after(text(_FUNCTIONS.get(op, spaced(op))), self._fenced(listed))

    def _operand(self, parent: Expression, index: int) -> Pieces:
        child = parent.arguments[index]
        pieces = self.pieces(child)
        stacked = child.op in ("/", "ratio") and len(pieces) == 1 and pieces[0].html.startswith('<span class="fraction')
        # On one line, a/b·c and a/2 × 10³ can each be read in two ways.
        divided = child.op in ("/", "ratio") and parent.op in ("*", "/")
        divisor = parent.op == "/" and index == 1 and binding(child) == 5 and bool(child.text)
        bare = parent.op == "/" and child.op == "number" and not child.text and child.unit.isalpha()
        bare |= parent.op == "/" and index == 0 and child.op == "number" and not child.unit and "e" not in child.text
        bracketed = (needs_brackets(parent, index) or divided or divisor) and not bare
        return self._fenced(pieces) if bracketed and not (stacked and parent.op != "/") else pieces

    def _quotient(self, expression: Expression) -> Pieces:
        if not self._flat:
            above, below = map(self.pieces, expression.arguments)
            if len(above) == len(below) == 1 and (stacked := boxes.fraction(above[0], below[0])).width <= self._width:
                return [stacked]
        return self._joined(self._operand(expression, 0), _after(text("/"), self._operand(expression, 1)))

    def _power(self, expression: Expression) -> Pieces:
        base, exponent = expression.arguments
        pieces = self.pieces(base)
        bare = base.op == "number" and not base.text and base.unit.isalpha()
        if (needs_brackets(expression, 0) and not bare) or (
            base.arguments and base.op not in (*_FENCES, "if", "min", "max")
        ):
            pieces = self._fenced(pieces)
        first, *rest = (
            boxes.superscript(piece, pieces[-1]) for piece in _Setter(self._width, flat=True).pieces(exponent)
        )
        if pieces[-1].width + first.width > self._width + 1:
            return [*pieces, first, *rest]
        return [*_before(pieces, first), *rest]

    def _fenced(self, pieces: Pieces, opening: str = "(") -> Pieces:
        left, right = boxes.fences(opening, pieces)
        if pieces[0].width + left.width + right.width > self._width + 1 or pieces[-1].width > self._width:
            return [left, *pieces, right]
        return _before(_after(left, pieces), right)

    def _joined(self, *parts: Pieces) -> Pieces:
        pieces = [piece for part in parts for piece in part]
        return [row(*pieces)] if sum(piece.width for piece in pieces) <= self._width - 2 else pieces


def _after(sign: Box, pieces: Pieces) -> Pieces:
    return [row(sign, pieces[0]), *pieces[1:]]


def _before(pieces: Pieces, sign: Box) -> Pieces:
    return [*pieces[:-1], row(pieces[-1], sign)]


def _answer(box: Box) -> Box:
    return box._replace(html=f'<span class="answer">{box.html}</span>')


def _number(number: Expression) -> Box:
    digits, exponent = number.text.replace("-", "−"), ""
    if found := re.fullmatch(r"(−?[1-9])(\d*?)0{5,}", digits):
        digits = (
            digits
            if len(digits.lstrip("−")) < 7
            else f"{found[1]}.{found[2]}".rstrip(".") + f"e{len(digits) - len(found[1])}"
        )
    if found := re.fullmatch(r"(−?[\d.]+)e(−?\d+)", digits):
        digits, exponent = f"{found[1]}\u2009×\u200910", found[2]
    suffix = unit_suffix(number.unit)
    parts = [text(digits), *([boxes.superscript(text(exponent))] if exponent else [])]
    for index, part in enumerate(re.split(r"\^(\(.*?\)|[-\d.]+)", suffix if digits else suffix.lstrip())):
        parts.append(boxes.superscript(text(part.strip("()"))) if index % 2 else text(part))
    return row(*parts)


def _symbol(symbol: str) -> Pieces:
    """A value with no symbol of its own goes by its name, which is set as words."""
    base, _, index = printable(symbol).partition("_")
    if (
        re.fullmatch(r"[a-z]{3,}\d*(_.*)?|(a[nst]|b[ey]|i[fnst]|no|o[fnr]|to|up)_[a-z_]{3,}", symbol)
        or len(symbol) > _LONGEST_WORD
    ):
        return _words(spaced(symbol))
    letters = text(base) if re.fullmatch(r"[A-Z]{3,}|π", base) else boxes.italic(base)
    return [row(letters, boxes.subscript(text(index.replace("_", ",")))) if index else letters]


def _phrase(words: str) -> Pieces:
    """A condition on every item of a list comes as text, with its symbols in it."""
    if not re.search(r" [<>≤≥=≠] ", words):
        return _words(words)
    parts = re.split(r"(?<![\w.])([^\W\d_]{1,2}_\w{1,4}|[α-ω])(?!\w)", tidy(words))
    return [box for index, part in enumerate(parts) if part for box in (_symbol if index % 2 else _words)(part)]


def _words(words: str) -> Pieces:
    return [text(word) for word in re.findall(rf" *\S{{1,{_LONGEST_WORD}}} *", printable(words))] or [text("")]
