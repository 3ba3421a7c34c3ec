"""The command as a process: exit codes, streams, and what it does when the machine lets it down."""

import json
import os
import signal
import subprocess
import sys
import xml.etree.ElementTree as ElementTree

import pytest

import checker
from checker.cli import main
from checker.files import write_file
from parts import check, part
from support import EXAMPLES, run_command

GIRTH = ("check", EXAMPLES / "girth-weld.yaml", "--ruleset", "weld-lack-of-fusion-static")
PEENED = ("check", EXAMPLES / "peened-joints.yaml", "--ruleset", "weld-hfmi-groove")
posix = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals and devices")


def called(capfd, *words):
    code = main(list(map(str, words)))
    return code, *capfd.readouterr()


@pytest.mark.parametrize(
    ("words", "code", "said"),
    [
        (GIRTH, 0, "Verdict: PASS"),
        (PEENED, 1, "required_depth 0.2694 mm > groove_depth 0.2 mm"),
        ((*PEENED, "--units", "us"), 1, "groove_depth 0.007874 in"),
        ((*GIRTH[:3], "weld-hfmi-groove"), 3, "No check of the ruleset applies to UT-001"),
        ((*GIRTH[:3], "weld-hfmi-grove"), 2, "Did you mean 'weld-hfmi-groove'?"),
        (("check", "absent.yaml", *GIRTH[2:]), 2, "absent.yaml: cannot be read"),
        (("check", *GIRTH[2:]), 2, "nothing to check"),
        ((*GIRTH, "--report", "x.docx"), 2, ".pdf or an .html"),
        ((*GIRTH, "--key", "k.p12"), 2, "only a PDF report can be signed"),
        ((*GIRTH, "--timestamp-url", "x"), 2, "belongs to a signature"),
        ((*GIRTH, "--map", "a=b"), 2, "no log to map"),
        ((*GIRTH, "--form", "json"), 2, "unrecognized"),
        ((*GIRTH, "--ruleset", "bellows"), 2, "--ruleset is given twice"),
        (("check", "--help"), 0, "--ruleset"),
        ((), 2, "COMMAND"),
        (("rules",), 0, "weld.hfmi_groove"),
        (("rules", "weld.hfmi_groove"), 0, "thickness ≥ 14 mm and thickness ≤ 33 mm"),
        (("rules", "weld.hfmi_grove"), 2, "Did you mean"),
        (("rulesets",), 0, "weld-lack-of-fusion-static"),
        (("solve", *PEENED[1:], "--feature", "J33", "--for", "thickness"), 0, "from 14 mm to 26.42 mm"),
        (("solve", *PEENED[1:], "--feature", "J33", "--for", "cycles"), 1, "No value passes"),
        (("verify", EXAMPLES / "girth-weld.yaml"), 2, "PDF"),
    ],
)
def test_exit_codes(capfd, words, code, said):
    found, out, err = called(capfd, *words)
    assert found == code
    assert said in " ".join((err if code == 2 else out).split())
    assert code != 2 or not out


def test_a_csv_result_of_passes_says_why_it_is_incomplete(capfd, tmp_path):
    component = tmp_path / "welds.yaml"
    component.write_text("name: Welds\ngroups: {W9: {}}")
    assert main(["check", str(component), "--ruleset", "weld-repair-structural", "--format", "csv"]) == 3
    assert "not checked: The group W9 has neither a feature" in capfd.readouterr().err


def test_solve_gives_json_and_a_chart(capfd, tmp_path):
    words = (
        "solve",
        *PEENED[1:],
        "--feature",
        "J14",
        "--for",
        "groove_depth",
        "--over",
        "thickness",
        "--format",
        "json",
    )
    code, out, _ = called(capfd, *words, "--chart", tmp_path / "chart.svg")
    answer = json.loads(out)
    # 0.106 * (1.4 * 200 - 200) / 126 at 14 mm.
    assert (code, answer["unit"], answer["ranges"]) == (
        0,
        "mm",
        [{"lo": pytest.approx(0.0673016, rel=1e-5), "hi": 0.6}],
    )
    assert [point["value"] for point in answer["over"]["points"] if point["ranges"]] == [14, 15, 20, 30]
    assert ElementTree.parse(tmp_path / "chart.svg").getroot().tag.endswith("svg")


@pytest.mark.parametrize("fault", [lambda *_: 1 / 0, lambda *_: sys.exit(0)])
def test_an_internal_error_is_4_and_no_traceback(capfd, monkeypatch, fault):
    monkeypatch.delenv("CHECKER_DEBUG", raising=False)
    monkeypatch.setattr("checker.api.Assessment", fault)
    code, out, err = called(capfd, *GIRTH)
    assert (code, out, "Traceback" in err, "There is no verdict" in err) == (4, "", False, True)


def test_users_text_stays_text():
    name = '\x1b[31m</testcase>&"\u202e\x00'
    assessment = check([part(name, size="20 mm"), part("b"), part("c", size="1 mm")], groups={"G": {}})
    assert not {"\x1b", "\u202e", "\x00"} & set(checker.to_text(assessment))
    suite = ElementTree.fromstring(checker.to_junit(assessment)).find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["4", "1", "2"]
    assert [case[0].tag for case in suite.iter("testcase")] == ["failure", "error", "system-out", "error"]
    assert '</testcase>&"' in suite.find("testcase").get("name")


def test_an_ascii_terminal():
    done = run_command(*PEENED, env={"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, done.stderr, done.stdout.isascii(), "##########+" in done.stdout) == (1, "", True, True)


@posix
def test_a_closed_pipe_keeps_the_verdict_and_a_full_disk_is_said():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "checker", *PEENED]
    closed = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (closed.returncode, closed.stderr) == (1, "")
    with open("/dev/full", "w") as full:  # noqa: PTH123
        refused = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (refused.returncode, "no space left" in refused.stderr, "Traceback" in refused.stderr) == (2, True, False)


@posix
@pytest.mark.parametrize(
    ("fault", "code", "said"),
    [
        ("os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)", -signal.SIGKILL, ""),
        ("os.fsync = lambda _: os.kill(os.getpid(), signal.SIGINT)", 130, "Interrupted"),
        (
            "sys.dont_write_bytecode = True; resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))",
            2,
            "cannot be written",
        ),
    ],
    ids=["killed", "ctrl-c", "no room"],
)
def test_a_fault_while_writing_harms_no_earlier_report(tmp_path, fault, code, said):
    report = tmp_path / "report.html"
    report.write_text("earlier")
    # A background job inherits an ignored SIGINT.
    script = f"import os, resource, signal, sys; signal.signal(2, signal.default_int_handler); {fault}\n"
    script += "from checker.cli import main; sys.exit(main())"
    done = subprocess.run([sys.executable, "-c", script, *GIRTH, "--report", report], capture_output=True, text=True)
    assert (done.returncode, said in done.stderr, "Traceback" in done.stderr) == (code, True, False)
    assert report.read_text() == "earlier"
    assert code < 0 or list(tmp_path.iterdir()) == [report]


@posix
def test_a_folder_that_cannot_be_written_to():
    with pytest.raises(checker.InputError, match="cannot be written"):
        write_file("/proc/report.pdf", b"x")


@posix
def test_a_5_gb_file_is_refused_under_a_2_gb_cap(tmp_path):
    import resource

    with (tmp_path / "huge.yaml").open("wb") as stream:
        stream.truncate(5 * 10**9)
    done = run_command(
        "check",
        tmp_path / "huge.yaml",
        *GIRTH[2:],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31)),
    )
    assert (done.returncode, "limit of 200 MB" in done.stderr) == (2, True)
