"""What the fuzzer feeds. Each target takes any bytes, and may raise nothing but a refusal of bad input."""

import functools
import math
import re
from contextlib import suppress
from pathlib import Path

import checker
from checker.audit.recomputation import recompute
from checker.audit.stored import StoredReport
from checker.errors import BadValue
from checker.explain.explanation import explain
from checker.render.attachments import attachments
from checker.rules.registry import installed
from checker.signing import read_attachments
from checker.units.parsing import parse_quantity
from checker.units.table import in_system, parse_unit
from fuzzing import file_targets, signature_targets, table_targets, workbook_targets
from fuzzing.sampling import checked, is_sampled, printed
from signing.signing_kit import report
from support import EXAMPLES, ROOT

FOUND = Path(__file__).with_name("found")
RULESET, STRENGTH = "weld-lack-of-fusion-static", "weld-equal-strength-static"
SHIPPED = {path.stem for path in (ROOT / "rulesets").glob("*.yaml")}
JOINT = checker.Source("joint.yaml", (EXAMPLES / "titanium-joint.yaml").read_bytes())
LOG_JOBS = {
    b"%": (None, "weld-hfmi-groove"),
    b"&": (EXAMPLES / "radiography.yaml", "weld-repair-pipeline-inch"),
    b"!": (EXAMPLES / "repair-welds.yaml", "weld-repair-structural"),
}
PARTS = ("manifest.json", "result.json", "resolved-ruleset.json")


def quantities(data):
    text = data.decode(errors="replace")
    for expected in ("mm", "", "degC", "MPa*m^0.5"):
        with suppress(BadValue):
            assert math.isfinite(parse_quantity(text, parse_unit(expected)))
    with suppress(BadValue):
        unit = parse_unit(text)
        assert in_system(unit, "us").dimension == parse_unit(unit.symbol).dimension == unit.dimension


def components(data):
    """A first line such as `#bellows` names the ruleset."""
    name = data.partition(b"\n")[0].decode(errors="replace")[1:]
    checked(data, checker.Source("fuzz.yaml", data, beside=_beside()), name if name in SHIPPED else RULESET)


@functools.cache
def _beside():
    return {path.name: path.read_bytes()[:600] for path in EXAMPLES.iterdir() if path.suffix in (".csv", ".txt")}


def rulesets(data):
    checked(data, JOINT if b"weld" in data else {"name": "x"}, checker.Source("fuzz.yaml", data))


@functools.cache
def _fingerprint():
    return next(each.fingerprint for each in checker.check(JOINT, STRENGTH).results if each.feature == "large")


def waivers(data):
    """The joint fails, and nothing but a waiver with the right fingerprint may change that."""
    with suppress(checker.InputError):
        assessment = checker.check(checker.Source("fuzz.yaml", JOINT.data + b"waivers:\n" + data), STRENGTH)
        if assessment.verdict != "fail":
            assert assessment.verdict != "pass"
            assert _fingerprint().encode() in data.lower()
        if is_sampled(data):
            printed(assessment)


def logs(data):
    """A first byte of % makes it a record of peening, & a day's radiography, and ! a log for the repair example."""
    component, ruleset = LOG_JOBS.get(data[:1], (None, RULESET))
    checked(data, component, ruleset, [checker.Source("fuzz.csv", data[data[:1] in LOG_JOBS :])])


def expressions(data):
    step, _, condition = data.decode(errors="replace").partition("\n")
    check = {"id": "a", "kind": "weld_flaw", "source": "s", "let": {"x": step}, "require": [condition or "x <= 1"]}
    flaw = {
        "id": "1",
        "kind": "weld_flaw",
        "thickness": "20 mm",
        "flaw_height": "0 mm",
        "flaw_type": "slag",
        "girth_weld": True,
    }
    with suppress(checker.InputError):
        assessment = checker.check({"name": "x", "features": [flaw]}, {"name": "r", "version": 1, "checks": [check]})
        explain(printed(assessment), assessment.results[0], "us", figures=False)


@functools.cache
def _attachments():
    return attachments(checker.check(JOINT, RULESET))


def reports(data):
    """A whole PDF, or else one of its attachments, which the first byte picks."""
    with suppress(checker.InputError):
        if data.startswith(b"%PDF"):
            assert not checker.verify(checker.Source("fuzz.pdf", data), recompute=True).verified
            read_attachments(data)
        elif data:
            recompute(StoredReport({**_attachments(), PARTS[data[0] % 3]: data[1:]}, "fuzz.pdf"), installed())


def _components():
    texts = (path.read_text(encoding="utf-8") for path in sorted(EXAMPLES.glob("*.yaml")))
    named = ((re.search(r"ruleset:? ([\w-]+)", text), re.sub(r"(?m) *#.*", "", text)) for text in texts)
    aliases = b"name: &a x\nfeatures: [{<<: {id: *a}, kind: weld_flaw, cases: {a: {}}}]"
    return [aliases, *(f"#{found[1]}\n{text}".encode() for found, text in named if found)]


def _rulesets():
    return [path.read_bytes() for path in (*(ROOT / "rulesets").glob("*.yaml"), *EXAMPLES.glob("*/**/*.yaml"))]


def _waivers():
    check = checker.check(JOINT, STRENGTH).results[0].check
    entry = f"- feature: large\n  check: {check}\n  fingerprint: {_fingerprint()}\n  reason: Tested\n  by: Chief\n"
    other = "- {feature: small, group: G, case: all, check: a, fingerprint: 0a, reason: r, by: b, reference: N}\n"
    return [entry.encode(), (entry + other).encode()]


def _logs():
    table = "Report;7\nWanddicke;25,4 mm\n\nNr.;Naht;Fehlerart;Länge;Höhe\n"
    table += ";;;mm;in\n1;W3;LF;6,35;1/8\n2;W3;-;;1\nTotal;2\n"
    files = {"repair-log": b"!", "radiography-day": b"&", "radiography-repairs": b"&", "peened-groove-record": b"%"}
    return [
        *(mark + (EXAMPLES / f"{name}.csv").read_bytes()[:900] for name, mark in files.items()),
        table.encode("cp1252"),
        table.replace(";", "\t").encode("utf-16"),
    ]


def _reports():
    parts = (bytes([number]) + _attachments()[part] for number, part in enumerate(PARTS))
    return [signature_targets.SIGNED, report(), *parts]


QUANTITIES = ("1 1/4 in", "-40 °F", "2.5e3 N/mm²", "7 MPa√m", "kg/m^3", "1/s^(1/3)", "60 %", "6 barg")
EXPRESSIONS = (
    b"min(2 * thickness, 50 mm) / sqrt(flaw_height ^ 2 + 1 in^2)\n0 <= x < 3 and not girth_weld",
    b'lookup(flaw_type, ("slag", 1.5), ("crack", 3), 2) * where(given(flaw_depth), -1, ln(2e3))\n'
    b'x != pi or flaw_type == "slag"',
    b"clamp(atan(thickness / mm), 0, 15 deg)\nbetween(tan(x), 0, unlimited)",
)
_SEEDS = {
    quantities: lambda: [text.encode() for text in QUANTITIES],
    expressions: lambda: list(EXPRESSIONS),
    components: _components,
    rulesets: _rulesets,
    waivers: _waivers,
    logs: _logs,
    reports: _reports,
    **workbook_targets.SEEDS,
    **table_targets.SEEDS,
    **signature_targets.SEEDS,
    **file_targets.SEEDS,
}
TARGETS = {target.__name__: target for target in _SEEDS}


def seeds(name):
    return _SEEDS[TARGETS[name]]()
