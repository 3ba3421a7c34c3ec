"""Editions, corrections and recall. Loads are held against a limit of 10, and later 8, so each verdict is plain."""

import json

import pytest

import checker
from audit.releases import RULESET, log, pins, recomputed, release, stranger
from checker.assess.assessment import details
from checker.cli import main
from checker.render.attachments import attachments
from checker.sdk import RuleDefinitionError
from support import EXAMPLES, ROOT

WHY = "The limit was 10, and should be 8."


def report(*loads):
    return checker.check(pins(*loads), RULESET, plugins=[release()])


def test_each_row_of_the_table_through_a_signed_pdf(keys):
    key, _, certificate = keys["prepared"]
    pdf = checker.Source("report.pdf", checker.render_report(report(5, 9), key=key).data)

    def verified(plugin):
        found = checker.verify(pdf, trust=[certificate], recompute=True, plugins=[plugin])
        assert found.intact
        assert "altered" not in json.dumps(found.to_dict())
        return found.exit_code, found.to_dict()

    code, same = verified(release(swapped=True, extra=True))
    assert (code, same["recomputed"], same["corrections"], same["recalled"]) == (0, True, [], [])
    code, corrected = verified(release(9.5, [WHY]))
    assert (code, corrected["recomputed"], corrected["recalled"]) == (0, True, [])
    assert corrected["corrections"] == [{"of": "pin.load", "text": WHY, "edition": 2}]
    code, recalled = verified(release(8, [WHY]))
    assert (code, recalled["recomputed"], recalled["status"], len(recalled["corrections"])) == (1, False, "recalled", 1)
    (entry,) = recalled["recalled"]
    assert (
        entry.items()
        >= {"group": None, "feature": "P2", "case": None, "check": "c", "was": "pass", "now": "fail"}.items()
    )
    assert "have a new report signed" in recalled["problems"][0]
    code, unexplained = verified(release(9.5))
    assert (code, unexplained["recomputed"], unexplained["status"], unexplained["recalled"]) == (1, False, "failed", [])


def test_only_later_editions_explain():
    made = checker.check(pins(5), RULESET, plugins=[release(8, [WHY])])
    assert recomputed(made, release(7, [WHY])).status == "different"
    assert [each.text for each in recomputed(made, release(7, [WHY, "Again."])).corrections] == ["Again."]
    assert "in edition 2" in recomputed(made, release()).missing_plugins[0]


def test_what_failed_and_now_passes_is_not_recalled():
    assert recomputed(report(11), release(12, [WHY])).status == "corrected"


def test_an_edition_does_not_explain_a_verdict_that_its_results_deny():
    files = attachments(report(11))
    files["result.json"] = files["result.json"].replace(b'"verdict": "fail"', b'"verdict": "pass"', 1)
    assert recomputed(None, release(8, [WHY]), files=files).status == "different"


def test_an_edition_of_one_rule_does_not_explain_another():
    own = {"id": "own", "kind": "pin", "source": "a test", "require": "load <= 20"}
    ruleset = {**RULESET, "checks": [*RULESET["checks"], own]}
    files = attachments(checker.check(pins(5), ruleset, plugins=[release()]))
    files["resolved-ruleset.json"] = files["resolved-ruleset.json"].replace(b"20", b"30")
    assert recomputed(None, release(8, [WHY]), files=files).status == "different"


def test_a_new_spelling_of_a_header_needs_no_edition():
    def made(factor):
        return checker.check(None, RULESET, logs=[log(f"id,load,Dyn\nP1,5,{factor}\n")], plugins=[release()])

    harmless, harmful = (recomputed(made(factor), release(headers=["Dyn"])) for factor in (1.5, 3))
    assert (harmless.status, harmless.corrections[0].text) == ("corrected", "The column 'Dyn' was not read.")
    assert [(each.feature, each.now) for each in harmful.recalled] == [("P1", "fail")]
    assert recomputed(made(1.5), release(9, headers=["Dyn"])).status == "different"


@pytest.mark.parametrize("extended", [False, True])
def test_a_corrected_ruleset_is_run_too(tmp_path, extended):
    shipped, company = tmp_path / "pin-rules.yaml", tmp_path / "company.yaml"
    shipped.write_text(json.dumps(RULESET))
    company.write_text("name: company\nversion: 1\nextends: pin-rules\nrequires: {pins: '<1'}\n")
    plugin = release(rulesets=[shipped])
    made = [
        attachments(checker.check(pins(load), company if extended else "pin-rules", plugins=[plugin]))
        for load in (5, 9)
    ]
    plugin.__version__ = "2"
    tighter = {"id": "tighter", "kind": "pin", "source": "a test", "require": "load <= 8"}
    shipped.write_text(json.dumps({**RULESET, "checks": [*RULESET["checks"], tighter], "corrections": [WHY]}))
    low, high = (recomputed(None, plugin, files=files) for files in made)
    assert (low.status, high.status) == ("corrected", "recalled")
    assert [each[:2] for each in high.corrections] == [("pin-rules", WHY)]
    assert [each[1:6] for each in high.recalled] == [("P1", None, "tighter", "pass", "fail")]
    assert "accepted it without this check" in high.recalled[0].text


def test_installing_another_plugin_changes_nothing():
    rows = log("id,load,Shade,remark\nP1,5,dark,worn\n")
    alone, beside = (
        checker.check(None, RULESET, logs=[rows], plugins=[release(), *more]) for more in ([], [stranger()])
    )
    assert checker.to_json(alone) == checker.to_json(beside)
    assert recomputed(alone, release(), stranger()).status == "same"
    job = ROOT / "examples/repair-welds.yaml", "weld-repair-structural"
    alone, beside = (
        checker.check(*job, logs=[ROOT / "examples/repair-log.csv"], plugins=more) for more in ([], [stranger()])
    )
    assert checker.to_json(alone) == checker.to_json(beside)


def test_a_field_of_an_unused_plugin_is_accepted_and_a_formula_may_borrow_it():
    component = {"name": "x", "features": [{"id": "P1", "kind": "pin", "load": 5, "remark": "3 mm"}]}
    assert checker.check(component, RULESET, plugins=[release(), stranger()]).verdict == "pass"
    own = {
        "name": "r",
        "version": 1,
        "checks": [{"id": "own", "kind": "pin", "source": "s", "require": "remark < 2 mm"}],
    }
    assert checker.check(None, own, logs=[log("id,Shade (mm)\nP1,3\n")], plugins=[stranger()]).verdict == "fail"


def test_one_ruleset_cannot_use_two_rules_that_disagree_on_a_field():
    both = {**RULESET, "checks": [*RULESET["checks"], {"id": "d", "rule": "other.pin"}]}
    with pytest.raises(checker.InputError, match=r"the field load of the kind pin .* cannot use both"):
        checker.check(pins(5), both, plugins=[release(), stranger()])


def test_logs_of_one_name_and_arrays_beside_one_log_recompute():
    logs = [log(f"load,group\n5,{name}\n", f"{name}/log.csv") for name in ("north", "south")]
    assert recomputed(checker.check(None, RULESET, logs=logs, plugins=[release()]), release()).status == "same"
    arrays = [checker.Columns("pin", {"load": [1.0, 2.0]})]
    mixed = checker.check(None, RULESET, logs=[log("load,factor\n5,1\n")], columns=arrays, plugins=[release()])
    assert recomputed(mixed, release()).status == "same"


def test_corrections_are_a_list_of_lines():
    with pytest.raises(RuleDefinitionError, match="a line of text for each edition"):
        release(corrections="one line")


def test_a_pass_that_now_has_a_doubt_is_recalled():
    def as_then(**manifest):
        job = details(checker.check(None, RULESET, logs=[log("id,load\nP1,5\nMax load,50\n")], plugins=[release()])).job
        files = attachments(checker.Assessment(job._replace(doubts=())))
        files["manifest.json"] = json.dumps(json.loads(files["manifest.json"]) | manifest).encode()
        return recomputed(None, release(), files=files)

    old = as_then(readers={})
    assert (old.status, {each.of for each in old.corrections}) == ("recalled", {"the log reader"})
    assert [(each.feature, each.now) for each in old.recalled] == [("P1", "not_assessed")]
    # Today's reader would have stated the doubt, so nothing explains a report of today's that does not.
    assert as_then().status == "different"


def test_a_log_is_read_again_in_the_code_page_that_was_guessed_then(monkeypatch):
    source = checker.Source("log.csv", "id,load\nПалец опоры левый,5\n".encode("cp1251"))
    files = attachments(checker.check(None, RULESET, logs=[source], plugins=[release()]))
    monkeypatch.setattr("chardet.detect", lambda *_, **__: {"encoding": "koi8-r"})
    assert recomputed(None, release(), files=files).status == "same"


def test_a_second_tier_that_lacks_inputs_is_one_line_of_a_recall(capsys):
    report = EXAMPLES / "received" / "archive" / "spool-1.pdf"
    assert main(["verify", str(report), "--recompute"]) == 1
    text = " ".join(capsys.readouterr().out.split())
    assert (text.count("1 of G11: no second tier is possible without"), "is missing" in text) == (1, False)
    recalled = checker.verify(report, recompute=True).to_dict()["recalled"]
    assert [each["check"] for each in recalled] == ["workmanship", "fracture", "collapse", "no_cycling", "growth"]
