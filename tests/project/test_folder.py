"""A folder at once: every file is accounted for, and the register binds the reports through later signatures."""

import json
import os
import shutil
from pathlib import Path

import pytest

import checker
from checker import InputError, Source
from checker.cli import main
from checker.project import checking, workers
from checker.project.folders import staged
from report.report_kit import pages_of

# A capacity of 125 kN: 100 kN is a utilisation of 0.8, and 150 kN one of 1.2.
RULES = """
name: Hooks
version: "1"
fields: {hook: {load: {unit: kN}}}
checks: [{id: lift, kind: hook, source: a test, require: load <= 125 kN}]
"""
SECRET = "a passphrase for the tests"


def hook(load):
    return f"name: Hook <b>\nrevision: C\nruleset: rules.yaml\nfeatures: [{{id: H1, kind: hook, load: {load}}}]"


def folder_of(path, files):
    for name, text in {"rules.yaml": RULES, **files}.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_text(text)
    return path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def faults(files, office):
    sources = [Source(name, data) for name, data in files.items()]
    found = checker.verify_folder(sources, trust=[office / "designer.pem", office / "chief.pem"])
    assert found.exit_code == any(each.problems for each in found.reports.values())
    return {name: each.problems[0].split(":")[0] for name, each in found.reports.items() if each.problems}


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """`issued` holds what the designer signed, and `approved` the same once the chief has signed too."""
    path = tmp_path_factory.mktemp("office")
    folder_of(path / "jobs", {"a.yaml": hook("100 kN"), "b.yaml": hook("150 kN"), "bad.yaml": hook("heavy")})
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(path)
        patch.setenv("CHECKER_KEY_PASSPHRASE", SECRET)
        for name in ("designer", "chief"):
            checker.generate_key(name, f"{name}.p12", passphrase=SECRET)
        assert main(["check", "jobs", "--reports", "issued", "--key", "designer.p12"]) == 2
        assert main(["sign", "issued", "--role", "approved", "--key", "chief.p12", "--out", "approved"]) == 0
    return path


def test_the_register_lists_every_component(office):
    assert sorted(contents(office / "approved")) == ["a.pdf", "b.pdf", "register.pdf"]
    (page,) = pages_of((office / "issued/register.pdf").read_bytes())
    for words in ("Hook <b> C ✔ PASS lift 0.80 a.pdf", "Hook <b> C ✘ FAIL lift 1.20 b.pdf", "rules.yaml a ruleset"):
        assert words in page
    assert "UNREADABLE none bad.yaml:4: load" in page


def test_the_folder_verifies_and_recomputes_after_a_later_signature(office, monkeypatch, capfd):
    monkeypatch.chdir(office)
    assert main(["verify", "approved", "--trust", "designer.pem", "--trust", "chief.pem", "--recompute"]) == 0
    assert capfd.readouterr().out.endswith("Folder: VERIFIED (3 verified)\nIts verdict: FAIL\n")
    assert main(["verify", "issued", "--format", "json"]) == 3
    assert json.loads(capfd.readouterr().out)["registers"] == ["register.pdf"]


def test_a_report_that_is_missing_added_swapped_or_an_earlier_copy_fails(office):
    issued, approved = contents(office / "issued"), contents(office / "approved")
    register = {"register.pdf": approved["register.pdf"]}
    assert faults(register | {"b.pdf": issued["a.pdf"], "old/c.pdf": issued["a.pdf"]}, office) == {
        "a.pdf": "It is missing",
        "b.pdf": "It was swapped or altered",
        "old/c.pdf": "It was added",
    }
    found = faults(register | {"a.pdf": issued["a.pdf"], "b.pdf": issued["b.pdf"] + b"\n% more"}, office)
    assert found.keys() == {"a.pdf", "b.pdf"}
    assert found["a.pdf"] == "It is not signed as 'approved', though register.pdf is"
    assert faults(issued | {"a.pdf": approved["a.pdf"]}, office) == {}
    assert faults({"register.pdf": issued["a.pdf"]}, office).keys() == {"register.pdf"}


def test_an_archive_with_no_register_is_verified_file_by_file(office):
    assert faults({"2026/a.pdf": contents(office / "issued")["a.pdf"], "x.pdf": b"text"}, office).keys() == {"x.pdf"}


def test_a_folder_that_is_not_as_its_register_says_is_not_signed(office, tmp_path):
    key, folder = checker.load_key(office / "chief.p12", passphrase=SECRET), tmp_path / "issued"
    shutil.copytree(office / "issued", folder)
    (folder / "b.pdf").unlink()
    with pytest.raises(InputError, match=r"b\.pdf: It is missing"):
        checker.sign_folder(folder, key, role="approved", out=tmp_path / "out")
    with pytest.raises(InputError, match="would overwrite"):
        checker.sign_folder(folder, key, role="approved", out=folder)
    assert not (tmp_path / "out").exists()


def test_a_failed_run_leaves_the_earlier_reports_whole(office, tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    out, before = shutil.copytree(office / "issued", tmp_path / "out"), contents(office / "issued")
    with pytest.raises(KeyboardInterrupt):
        checker.check_folder(office / "jobs", reports=out, working="governing", progress=interrupt)
    assert checker.check_folder(folder_of(tmp_path / "jobs", {"a.yaml": "["}), reports=out).exit_code == 2
    assert contents(out) == before


def test_a_file_that_cannot_be_replaced_undoes_every_move(tmp_path, monkeypatch):
    def replace(self, target):
        if self == tmp_path / "open.pdf":
            raise PermissionError(13, "In use")
        return real(self, target)

    def write():
        with staged(tmp_path) as put:
            for name in ("a.pdf", "new.pdf", "open.pdf"):
                put(name, b"new")

    real, before = Path.replace, contents(folder_of(tmp_path, {"a.pdf": "old", "open.pdf": "old"}))
    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(InputError, match=r"open\.pdf: cannot be written"):
        write()
    assert contents(tmp_path) == before


def test_no_file_is_passed_over_in_silence(tmp_path):
    files = {"a.YML": hook("1 kN"), "piers/p.yaml": hook("150 kN"), "piers/rules.yaml": RULES, "typo.yaml": "nam: x"}
    others = {".old/c.yaml": hook("1 kN"), "day.csv": "id", "out.json": '{"verdict": "pass", "groups": []}'}
    project = checker.check_folder(folder_of(tmp_path, files | others))
    verdicts = {each.file: each.verdict for each in project.components}
    assert verdicts == {"a.YML": "pass", "piers/p.yaml": "fail", "typo.yaml": "unreadable"}
    assert project.not_checked.keys() == {".old/", "day.csv", "out.json", "rules.yaml", "piers/rules.yaml"}


@pytest.mark.parametrize(
    ("loads", "verdict", "code"),
    [
        (["1 kN"], "pass", 0),
        (["1 kN", ""], "incomplete", 3),
        (["", "150 kN"], "fail", 1),
        (["1 kN", "x"], "incomplete", 2),
        (["150 kN", "x"], "fail", 2),
    ],
)
def test_the_exit_code_is_the_worst(loads, verdict, code, tmp_path, capfd):
    folder_of(tmp_path, {f"{number}.yaml": hook(load) for number, load in enumerate(loads)})
    assert main(["check", str(tmp_path), "--format", "json"]) == code
    result = json.loads(capfd.readouterr().out)
    assert (result["verdict"], len(result["components"])) == (verdict, len(loads))


def test_a_log_in_inches_is_reported_in_inches(tmp_path):
    files = {
        "rules.yaml": RULES.replace("load: {unit: kN}", "wear: {unit: mm}").replace("load <= 125 kN", "wear <= 20 mm"),
        "a.yaml": "name: A\nruleset: rules.yaml\nlogs: [a.csv]",
        "a.csv": "id,wear (in)\nH1,0.5\n",
    }
    assert main(["check", str(folder_of(tmp_path / "jobs", files)), "--reports", str(tmp_path / "out")]) == 0
    text = " ".join(pages_of((tmp_path / "out" / "a.pdf").read_bytes()))
    assert "0.5 in" in text
    assert "12.7 mm" not in text


def test_no_two_reports_share_a_name():
    found = checking.Contents(["a-b.yaml", "A-b.json", "Register.yaml", "a/b.yaml"], [], {})
    names = [name.lower() for name in checking._report_names(found).values()]
    assert len({*names, "register.pdf"}) == 5


def test_a_task_that_kills_its_process_stops_no_other():
    tasks = ["1", "__import__('os')._exit(9)", "3", "__import__('os').getpid()"]
    found = dict(workers.outcomes(eval, tasks, 2))
    assert [found[number] for number in range(3)] == [1, None, 3]
    assert found[3] != os.getpid()


@pytest.mark.parametrize("words", ["--log x.csv", "--report x.pdf", "--format csv", "--output a.yaml", "--templates ."])
def test_what_does_not_apply_to_a_folder_is_refused(words, tmp_path, monkeypatch):
    monkeypatch.chdir(folder_of(tmp_path, {"a.yaml": hook("1 kN")}))
    assert main(["check", ".", *words.split()]) == 2
    assert (tmp_path / "a.yaml").read_text() == hook("1 kN")


def test_a_later_issue_is_drafted_unsigned_from_the_library_and_then_signed(office, tmp_path):
    jobs, drafts = tmp_path / "jobs", tmp_path / "drafts"
    folder_of(jobs, {"a.yaml": hook("110 kN").replace("rules.yaml", "ours"), "library/rulesets/ours.yaml": RULES})
    project = checker.check_folder(jobs, reports=drafts, library=jobs / "library", previous=office / "issued")
    assert project.not_checked["library/"] == "the library"
    assert any("revision" in notice for notice in project.components[0].notices)

    designer, chief = (checker.load_key(office / f"{name}.p12", passphrase=SECRET) for name in ("designer", "chief"))
    signed = dict(checker.sign_folder(drafts, designer, role="prepared").files)
    assert faults(signed, office) == {}
    assert faults(signed | {"a.pdf": contents(office / "issued")["a.pdf"]}, office).keys() == {"a.pdf"}
    (drafts / "a.pdf").write_bytes(signed["a.pdf"])
    with pytest.raises(InputError, match="first signed by designer"):
        checker.sign_folder(drafts, chief, role="checked")
