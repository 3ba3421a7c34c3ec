"""What a small check does not load, and that loading late changes nothing."""

import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

from checker.read.ruleset.reader import read_ruleset
from checker.rules import registry
from checker.rules.plugins import PRODUCT
from checker.rules.registry import Registry, installed

EXAMPLES = Path(__file__).parents[2] / "examples"
WHOLE = Registry()
LIBRARIES = "scipy weasyprint pyhanko cryptography matplotlib jinja2 pydantic python_calamine chardet flask"
UNUSED_BY_THE_DEMO = """
    checker_bellows checker_pulley checker.materials checker.read.logs checker.explore checker.audit checker.signing
    checker.render.report checker.render.csv_result checker.render.json_result checker.explain.explanation
    checker.formula.working checker.formula.equations checker.assess.earlier_fingerprints
    numpy.ma numpy.polynomial hashlib json email.parser
"""


def loaded_by(example, ruleset):
    code = "import sys; from checker.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    words = ["check", EXAMPLES / example, "--ruleset", ruleset]
    *result, modules = subprocess.check_output([sys.executable, "-c", code, *words], text=True).splitlines()
    assert result[-1].startswith("Verdict: PASS")
    return set(modules.split())


def fresh():
    return installed.__wrapped__()


def test_a_small_check_imports_only_what_it_uses():
    loaded = loaded_by("girth-weld.yaml", "weld-lack-of-fusion-static")
    assert "checker_welds" in loaded
    assert sorted(loaded & {*LIBRARIES.split(), *UNUSED_BY_THE_DEMO.split()}) == []


def test_a_pulley_needs_no_other_plugin():
    assert not loaded_by("pulley-drive.yaml", "pulley-drive") & {"checker_welds", "checker_bellows"}


def test_built_in_plugins_share_no_kind_and_begin_each_name_with_their_own():
    seen = set()
    for entry in metadata.distribution(PRODUCT).entry_points.select(group="checker"):
        own = Registry(entries=[entry])
        assert all(name.startswith(entry.name.removesuffix("s")) for name in (*own.owners, *own.rulesets))
        kinds = {*own.fields, *(offer.name for _, offer in own.kinds)}
        assert seen.isdisjoint(kinds)
        seen |= kinds
    assert seen == WHOLE.fields.keys()


@pytest.mark.parametrize("name", WHOLE.rulesets)
def test_a_ruleset_has_the_same_scope_when_plugins_are_loaded_late(name):
    def scope(ruleset):
        fields = {
            kind: [(name, field.description, field.bounds, field.choices, field.headers) for name, field in own.items()]
            for kind, own in ruleset.fields.items()
        }
        about = {
            kind: [(each.name, each.id_headers, each.summary) for each in own] for kind, own in ruleset.about.items()
        }
        return list(fields.items()), dict(ruleset.spare), about

    assert scope(read_ruleset(name, fresh(), [])) == scope(read_ruleset(name, WHOLE, []))


def test_beside_another_plugin_all_are_loaded(monkeypatch):
    twin = metadata.EntryPoint("twin", "checker_pulley", "checker")
    monkeypatch.setattr(registry, "entry_points", lambda own=registry.entry_points(): (*own, twin))  # noqa: B008
    assert "offered twice" in fresh().faults_met[0].message
    assert "pulley.shaft" not in fresh().offering(["pulley.shaft"]).rules
