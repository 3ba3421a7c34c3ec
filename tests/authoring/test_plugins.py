"""Plugins that are found through real entry points: the generated one, and the mistakes that authors make."""

import os
import re
import subprocess
import sys

import pytest

from checker import InputError
from checker.authoring.plugin import new_plugin
from checker.cli import main
from checker.read.ruleset.reader import read_ruleset
from checker.rules.registry import Registry
from checker.testing import shipped_cases
from support import EXAMPLES, ROOT, announce, environment_with, run_command

SOUND = """\
from checker.sdk import *


class Bar(Inputs, kind="bar"):
    load = quantity("F", "kN", "load")
    size = quantity("d", "mm", "size")


@rule("NAME.bar", title="Bar", source="a test", evidence=Evidence.UNCONFIRMED, covers=[], leaves_out=[])
def bar(bar: Bar, calc: Calc):
    calc.require("large enough", bar.size >= 5 * mm)


@hookimpl
def checker_rules():
    return [bar]
"""
CRITERION = 'calc.require("large enough", bar.size >= 5 * mm)'


@pytest.fixture
def install(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    names = []

    def plugin(name, text):
        (tmp_path / f"{name}.py").write_text(text.replace("NAME", name))
        announce(tmp_path, name, {name: name})
        names.append(name)
        return tmp_path / f"{name}.py"

    yield plugin
    for name in names:
        sys.modules.pop(name, None)


@pytest.mark.parametrize(
    ("old", "new", "line", "mend"),
    [
        (CRITERION, f"if bar.load > 0:\n        {CRITERION}", 11, "Use where(condition, a, b)"),
        ("5 * mm", "max(bar.size, 5 * mm)", 11, "minimum, maximum"),
        ("5 * mm", "bar.load", 11, "Cannot compare a length and a force. Give each constant its unit"),
        ("5 * mm", "bar.sise", 11, "Did you mean 'size'"),
        (CRITERION, 'calc.result("x", "x", bar.size)', 9, "Add calc.require"),
        ('"kN"', '"kn"', 5, "Did you mean 'kN'"),
        ("from checker.sdk", "import absent_library\nfrom checker.sdk", 1, "No module named 'absent_library'"),
        ("def bar(", "def bar((", 10, "SyntaxError"),
        ("class Bar", "raise SystemExit(0)\nclass Bar", 4, "SystemExit"),
        ("def checker_rules", "def checker_rule", 14, "Did you mean 'checker_rules'"),
        ("return [bar]", "return [bar]\ndef checker_ruleset(): ...", 17, "Did you mean 'checker_rulesets'"),
        ("@hookimpl\n", "", 14, "Put @hookimpl above it"),
        ("return [bar]", "return bar", 14, "returns no list"),
        ("return [bar]", "[bar]", 14, "returns no list"),
        ("@rule(", "# (", 14, "Put @rule"),
    ],
)
def test_a_mistake_names_its_line_and_its_mend(install, old, new, line, mend):
    file = install("faulty", SOUND.replace(old, new))
    install("sound", SOUND)
    registry = Registry()
    (fault,) = map(str, registry.all_faults())
    assert f"{file}:{line}: " in fault
    assert mend in fault
    assert registry.rule("sound.bar").kind == "bar"


def test_a_clashing_field_names_both_declarations(install):
    one, other = install("one", SOUND), install("other", "\n" + SOUND.replace('"mm"', '"MPa"'))
    registry, problems = Registry(), []
    checks = [{"id": name, "rule": f"{name}.bar"} for name in ("one", "other")]
    read_ruleset({"name": "r", "version": 1, "checks": checks[:1]}, registry, problems)
    assert not problems
    read_ruleset({"name": "r", "version": 1, "checks": checks}, registry, problems)
    fault = "\n".join(map(str, problems))
    assert f"a length in one.bar ({one}:6) and a stress or pressure in other.bar ({other}:7)" in fault
    assert "Rename one, or make them agree" in fault


def test_one_id_twice_names_both_and_uses_neither(install, tmp_path):
    files = [install(name, SOUND.replace("NAME", "same")) for name in ("one", "other")]
    (tmp_path / "r.yaml").write_text("{name: r, version: 1, checks: [{id: a, rule: same.bar}]}")
    done = run_command("new-component", "--ruleset", tmp_path / "r.yaml", env={"PYTHONPATH": str(tmp_path)})
    assert done.returncode == 2
    assert all(words in done.stderr for words in (f"{files[0]}:9", f"{files[1]}:9", "offered twice", "Rename one"))


def test_a_broken_plugin_fails_the_installation(install, monkeypatch, capfd):
    one_case = shipped_cases("welds")[:1]
    monkeypatch.setattr("checker.cli.test.shipped_cases", lambda: one_case)
    assert main(["test"]) == 0
    file = install("faulty", SOUND.replace("5 * mm", "5"))
    monkeypatch.setattr("checker.rules.registry.installed", Registry)
    assert main(["test"]) == 1
    printed = capfd.readouterr().out
    assert f"{file}:11: Cannot compare" in printed
    assert re.search("Rules with no case: .*faulty.bar", printed)
    assert "FAIL: 1 of 1 cases met, and not every plugin loads." in printed


def passes_its_own_tests(package, env):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-c", os.devnull, package / "tests"]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | env)
    assert done.returncode == 0, done.stdout
    done = run_command("check", package / "example.yaml", "--ruleset", package.name, env=env)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_generated_plugin_works(tmp_path):
    assert run_command("new-plugin", "Acme-2_rules", cwd=tmp_path).returncode == 0
    passes_its_own_tests(tmp_path / "Acme-2_rules", environment_with(tmp_path / "Acme-2_rules", tmp_path))


def test_the_example_plugin_works(tmp_path):
    passes_its_own_tests(EXAMPLES / "plant-rules", environment_with(EXAMPLES / "plant-rules", tmp_path))


def test_plugins_import_only_the_sdk():
    files = [*(ROOT / "plugins").rglob("*.py"), *(EXAMPLES / "plant-rules" / "src").rglob("*.py")]
    texts = "\n".join(file.read_text(encoding="utf-8") for file in files)
    assert set(re.findall(r"(?m)^\s*(?:from|import) (checker\b[\w.]*)", texts)) == {"checker.sdk"}


@pytest.mark.parametrize("name", ["2rules", "my rules", "a.b", "rules-", "class", "json", "numpy", "checker", "welds"])
def test_a_name_that_would_not_work_is_refused(tmp_path, name):
    with pytest.raises(InputError, match=r"cannot name|is taken"):
        new_plugin(tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_folder_is_never_overwritten(tmp_path):
    readme = new_plugin(tmp_path / "acme")[1]
    readme.write_text("mine")
    with pytest.raises(InputError, match="there already"):
        new_plugin(tmp_path / "acme")
    assert readme.read_text() == "mine"
