"""What the page is told. The Python API, which the command also calls, gives the expected values."""

import json
import re

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import checker
import parts
from checker.read.component.form_tree import yaml_of
from checker.read.tree import parse_tree, plain
from checker.rules.registry import Registry
from checker.web.examples import examples
from support import EXAMPLES, ROOT, plugin_of

RULES = b"""
name: Pins
version: "1"
fields: {pin: {size: {unit: mm, above: 0}, load: {unit: kN}}}
checks: [{id: size, kind: pin, source: a test, require: ["size <= 10 mm", "load <= 5 kN"]}]
"""
ONE_LINE = (
    "{name: x, defaults: {pin: {load: 1 kN}}, features: [{id: a, kind: pin, size: 11 mm},"
    " {id: b, kind: pin, cases: {cold: {size: 12 mm}, hot: {size: %s}}}]}"
)


@pytest.fixture
def pins(client):
    return [client.upload("pins.yaml", RULES)]


def test_every_example_is_offered():
    assert {each["file"] for each in examples()} >= {
        path.name
        for path in EXAMPLES.glob("*.yaml")
        if re.match(r"# checker check \S+ --ruleset [\w-]+\s", path.read_text())
    }


@pytest.mark.parametrize("example", examples(), ids=lambda example: example["file"])
def test_an_example_gives_the_same_results_after_it_has_been_through_the_form(client, example):
    def upload(name):
        return client.upload(name, client.open(f"examples/{name}").data)

    tree = client.call("open", **upload(example["file"]))["tree"]
    component = {"tree": tree, "beside": list(map(upload, example["beside"]))}
    saved, original = client.file("save", tree=tree), (EXAMPLES / example["file"]).read_text()
    assert plain(parse_tree(saved.decode(), "", [])) == plain(parse_tree(original, "", []))
    assert client.call("form", ruleset=example["ruleset"])["kinds"][0]["fields"]
    outcome = client.call(
        "check", component=component, ruleset=example["ruleset"], logs=[*map(upload, example["logs"])]
    )
    direct = checker.check(
        EXAMPLES / example["file"], example["ruleset"], logs=[EXAMPLES / log for log in example["logs"]]
    )
    assert client.file("export", assessment=outcome["id"], form="csv").decode() == checker.to_csv(direct)


TEXTS = st.sampled_from(
    ["001", "1.10", "no", "null", "~", "a: b", "# c", "[x]", "*y", "- z", "a\nb", "=1+1"]
) | st.text(min_size=1).map(str.strip).filter(bool)
TREES = st.recursive(
    st.none() | TEXTS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXTS.filter("<<".__ne__), inner),
    max_leaves=8,
)


@given(TREES)
def test_whatever_the_form_holds_reads_back_as_it_was_typed(tree):
    def sent(node):
        if isinstance(node, dict):
            return {"map": [[key, sent(value)] for key, value in node.items()]}
        return list(map(sent, node)) if isinstance(node, list) else node

    problems = []
    assert plain(parse_tree(yaml_of(sent({"value": tree})).decode(), "", problems)) == {"value": tree}
    assert problems == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (b"name: a\nname: b", "Given twice"),
        (b"name: [a", "not valid YAML"),
        (b"just words", "not a component"),
        (b"name: a\ngroups: [b]", "A mapping is needed"),
        (b"name: a\x07", "control character"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "not text"),
    ],
)
def test_a_file_that_the_form_could_not_hold_whole_is_refused(client, text, words):
    response = client.post("open", **client.upload("part.yaml", text))
    assert response.status_code == 422
    assert words in response.json["problems"][0]["text"]


def test_a_problem_finds_its_field_even_in_a_file_of_one_line(client, pins):
    (problem,) = client.check((ONE_LINE % "3 kg").encode(), pins)["problems"]
    assert problem["path"] == ["features", 1, "cases", "hot", "size"]
    problems = client.check(b"features: [{kind: pin}]\nwaivers: [{feature: a, check: c, by: d, reason: e}]", pins)
    expected = [["features", 0, "id"], ["name"], ["waivers", 0, "fingerprint"]]
    assert sorted(problem["path"] for problem in problems["problems"]) == expected


def test_a_trial_changes_what_the_edit_would_and_leaves_the_assessment_alone(client, pins):
    assessment = client.check((ONE_LINE % "13 mm").encode(), pins)["id"]
    before = client.file("export", assessment=assessment, form="json")
    inputs = client.call("working", assessment=assessment, number=2)["inputs"]
    assert {each["name"]: each["path"] for each in inputs} == {
        "size": ["features", 1, "cases", "hot", "size"],
        "load": ["defaults", "pin", "load"],
    }
    tried = client.call("working", assessment=assessment, number=2, trial={"size": "0.25 in"})
    assert [(row["case"], row["utilisation"]) for row in tried["siblings"]] == [("cold", 1.2), ("hot", 0.635)]
    tried = client.call("working", assessment=assessment, number=2, trial={"load": "10 kN"})
    assert [row["utilisation"] for row in tried["siblings"]] == [2, 2]
    assert (
        client.call("working", assessment=assessment, number=2, trial={"size": None})["row"]["verdict"]
        == "not_assessed"
    )
    assert client.post("working", assessment=assessment, number=2, trial={"size": "-1 mm"}).status_code == 422
    assert client.file("export", assessment=assessment, form="json") == before


def test_results_are_sorted_and_filtered(client, pins):
    sizes = {"P10": 4, "P9": 12, "P2": 8, "Q1": 11}
    features = [{"id": name, "kind": "pin", "size": f"{size} mm", "load": "0 kN"} for name, size in sizes.items()]
    assessment = client.check(json.dumps({"name": "x", "features": features}).encode(), pins)["id"]

    def shown(**view):
        return [row["feature"] for row in client.call("results", assessment=assessment, **view)["rows"]]

    assert shown() == shown(sort="utilisation", descending=True) == ["P9", "Q1", "P2", "P10"]
    assert shown(sort="feature") == ["P2", "P9", "P10", "Q1"]
    assert shown(verdicts=["fail"], search="p") == ["P9"]
    assert shown(check="other") == shown(group="other") == []


def test_a_ruleset_comes_with_the_files_that_it_extends_in_any_order(client, pins):
    top = client.upload("top.yaml", b"{name: Top, version: '2', extends: [base/pins.yaml]}")
    assert (
        client.call("form", ruleset=[*pins, top])["name"] == client.call("form", ruleset=[top, *pins])["name"] == "Top"
    )
    assert "was not given" in client.post("form", ruleset=[top]).text


def test_a_third_partys_rule_gets_its_form(client, monkeypatch):
    registry = Registry([plugin_of(parts.size)])
    monkeypatch.setattr("checker.web.calls.registry_for", lambda: registry)
    rules = yaml.safe_dump({"name": "x", "version": "1", "checks": [{"id": "a", "rule": "part.size"}]})
    (kind, *_) = client.call("form", ruleset=[client.upload("x.yaml", rules.encode())])["kinds"]
    fields = {field["name"]: field for field in kind["fields"]}
    assert (fields["size"]["tier"], fields["size"]["unit"]) == ("needed", {"si": "mm", "us": "in"})
    assert (fields["extra"]["tier"], fields["extra"]["default"]) == ("optional", "0 mm")
    assert (fields["grade"]["choices"], fields["sheets"]["per"]) == (["low", "high"], "sheet")
    assert "group_size" not in fields


def test_a_blank_cell_is_not_asked_for_in_the_form(client, pins):
    log = client.upload("log.csv", b"id,group,size [mm]\n1,A,3\n2,B,\n")
    lacking = client.check(b"name: x", pins, logs=[log])["lacking"]
    assert {each["field"]: (each["absent"], each["blank_cells"], each["groups"]) for each in lacking} == {
        "size": (0, ["C3"], ["B"]),
        "load": (2, [], ["A", "B"]),
    }


def test_the_page_knows_no_engineering():
    for path in (ROOT / "checker" / "web" / "static").iterdir():
        assert not re.search("weld|flaw|bellows|pulley|repair", path.read_text(), re.IGNORECASE), path


@pytest.mark.parametrize("weld", ["W2", "N3", "G7"])
def test_a_log_that_only_says_nothing_was_found_lists_its_weld(client, weld):
    """Some names of welds also spell a unit, as in a header's second row."""
    log = client.upload("log.csv", f"Weld,Ind. No.,Type,Length (mm)\n{weld},,No indications,\n".encode())
    outcome = client.check(b"name: x", "weld-repair-structural", logs=[log])
    (summary,) = client.call("summaries", assessment=outcome["id"], most=5)["summaries"]
    assert outcome["summary_title"] == summary["title"]
    assert [(group["name"], group["decision"]) for group in summary["groups"]] == [(weld, "accept")]


@pytest.mark.parametrize(
    ("text", "keeps_comment"),
    [
        ("# Mine\nname: x", True),
        ("# Mine\r\nname: x\r\n", True),
        ("# Mine\n{name: x}", False),
        ("# Mine\n name: x", False),
    ],
)
def test_a_file_to_which_the_page_only_adds_keeps_its_comments_where_it_can(client, text, keeps_comment):
    tree = {"map": [["name", "x"], ["logs", ["day.csv"]]]}
    saved = client.file("save", tree=tree, began_as=client.upload("part.yaml", text.encode()))
    assert yaml.safe_load(saved) == {"name": "x", "logs": ["day.csv"]}
    assert saved.startswith(b"# Mine") == keeps_comment
