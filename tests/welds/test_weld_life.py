"""Logs as inspectors write them, their own results, and repairs.

Decisions are worked by hand from API 1104 9.6: a linear flaw may be 25 mm long at a surface and 50 mm when buried,
summed over any 300 mm.
"""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import checker
from checker.assess.assessment import details
from checker_welds.log.stretches import Stretch, total_length

HEADER = "Weld No.,Ind. No.,Type,Start (mm),Length (mm),Depth (mm),Height (mm),Result\n"
LINE = {"inspection_method": "ultrasonic", "girth_weld": True, "weld_length": "1596 mm", "thickness": "16 mm"}
CRACK = "A,1,Crack,500,12,0,2,REJ\n"


def check(*logs, ruleset="weld-repair-pipeline", entries=(), **defaults):
    sources = [checker.Source(f"{number}.csv", log.encode()) for number, log in enumerate(logs)]
    values = {name: value for name, value in (LINE | defaults).items() if value is not None}
    component = {"name": "Line", "defaults": {"weld_flaw": values}} | ({"logs": list(entries)} if entries else {})
    return checker.check(component, ruleset, logs=sources)


def welds(assessment):
    return {each["group"]: each for each in json.loads(checker.to_json(assessment))["groups"]}


def decisions(*logs, **options):
    return {name: each["decision"] for name, each in welds(check(*logs, **options)).items()}


def column(assessment, name):
    return details(assessment).tables["weld_flaw"].columns[name].data


LIVES = {
    "repaired": (CRACK + "AR1,,NRI,,,,,ACC", "accept", 1),
    "repaired, with a space": (CRACK + "A R1,1,LOF,500,10,6,2,ACC", "accept", 1),
    "repaired twice": (CRACK + "A-R1,1,LOF,480,70,6,2,REJ\nA-R2,,NRI,,,,,ACC", "accept", 2),
    "the repair is bad": (CRACK + "AR1,1,LOF,480,70,6,2,REJ", "repair", 1),
    "what was left in is summed": (CRACK + "A,2,LOF,400,15,0,1,ACC\nAR1,1,LOF,495,15,0,1,ACC", "repair", 1),
    "what was left in is logged again": ("A,2,LOF,400,15,0,1,\n" + CRACK + "AR1,1,LOF,400,15,0,1,", "accept", 1),
    "never cut out": (CRACK + "A,2,LOF,1100,60,6,2,ACC\nAR1,,NRI,,,,,ACC", "repair", 1),
    "within the extent": (CRACK + "AR1,,NRI,400,300,,,ACC", "accept", 1),
    "outside the extent": (CRACK + "AR1,,NRI,900,300,,,ACC", "repair", 1),
    "the repair's film is bad": (CRACK + "AR1,,NRI,,,,,RESHOOT", "repair", 1),
    "a reshoot repairs nothing": (CRACK + "ARS,,NRI,,,,,ACC", "repair", 0),
    "reshot": ("A,,NRI,,,,,RESHOOT\nARS,,NRI,,,,,ACC", "accept", 0),
    "not yet reshot": ("A,,NRI,,,,,RESHOOT", "undecided", 0),
    "rejected, with nothing found": ("A,,NRI,,,,,REJ", "undecided", 0),
    "rejected within the limits": ("A,1,LOF,100,10,6,2,REJ", "undecided", 0),
    "rejected within the limits, and repaired": ("A,1,LOF,100,10,6,2,REJ\nAR1,,NRI,,,,,ACC", "accept", 1),
    "undecided, and so not cut out": (CRACK + "A,2,QQ,100,10,6,2,\nAR1,,NRI,,,,,ACC", "undecided", 1),
    "accepted past the limits": ("A,1,LOF,100,60,6,2,ACC", "repair", 0),
    "an unknown result": ("A,1,LOF,100,10,6,2,see NCR", "undecided", 0),
    "an unknown type": ("A,1,QQ,100,10,6,2,", "undecided", 0),
    "a lost height": ("A,1,LOF,100,10,0,#REF!,", "undecided", 0),
    "past the end": ("A,1,LOF,4000,10,6,2,", "undecided", 0),
}


@pytest.mark.parametrize("name", LIVES)
def test_a_weld_has_one_decision(name):
    rows, decision, repairs = LIVES[name]
    assessment = check(HEADER + rows + "\nB,1,LOF,100,10,6,2,ACC\n")
    found = welds(assessment)
    assert {name: each["decision"] for name, each in found.items()} == {"A": decision, "B": "accept"}
    assert found["A"]["repairs"] == repairs
    assert assessment.exit_code == {"accept": 0, "repair": 1, "undecided": 3}[decision]


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.sampled_from(list(LIVES)), st.randoms(use_true_random=False))
def test_the_order_of_rows_changes_no_decision(name, random):
    rows = LIVES[name][0].splitlines()
    random.shuffle(rows)
    assert decisions(HEADER + "\n".join(rows) + "\n") == {"A": LIVES[name][1]}


@pytest.mark.parametrize(
    ("ruleset", "method", "cells"),
    [
        *((name, "RT", "P,1,,") for name in ("structural", "pipeline", "pipeline-inch", "vessel")),
        *((name, "UT", ",5,20,") for name in ("aws-static", "aws-cyclic")),
        ("iso-ultrasonic", "UT", ",5,,-20"),
    ],
)
def test_every_repair_ruleset_honours_the_inspector(ruleset, method, cells):
    header = "Weld No.,Start (mm),Type,Length (mm),Indication rating d,Echo height (dB),Result\n"
    rows = f"A,300,{cells},ACC\nB,300,{cells},REJ\nC,300,{cells},Reshoot\nD,,NSD,,,,Reshoot\n"
    found = decisions(header + rows, ruleset=f"weld-repair-{ruleset}", inspection_method=method, probe_angle="70")
    assert found == {"A": "accept", "B": "undecided", "C": "undecided", "D": "undecided"}


def test_a_result_in_an_unread_column_is_a_doubt():
    log = "Weld No.,Type,Length (mm),Remarks\nA,NSD,,RESHOOT: no IQI\nB,P,1,reject\nC,P,1,near an old repair\n"
    assert decisions(log) == {"A": "undecided", "B": "undecided", "C": "accept"}
    assert not check(log, entries=[{"file": "0.csv", "columns": {"Remarks": "-"}}]).doubts


def test_a_rejection_can_be_waived_in_the_open():
    log = checker.Source("log.csv", (HEADER + "A,1,LOF,100,10,6,2,REJ\n").encode())
    component = {"name": "Line", "defaults": {"weld_flaw": LINE}}
    held = checker.check(component, "weld-repair-pipeline", logs=[log]).results[0]
    assert "the inspector rejected" in held.reasons[0]
    waiver = {"group": "A", "feature": "1", "check": held.check, "fingerprint": held.fingerprint}
    component["waivers"] = [waiver | {"reason": "Sized again", "by": "Level III"}]
    assert welds(checker.check(component, "weld-repair-pipeline", logs=[log]))["A"]["decision"] == "accept_with_waiver"


def test_another_method_replaces_nothing():
    log = "Weld No.,Inspection method,Type,Start (mm),Length (mm)\nA,UT,Crack,500,12\nAR1,{},NRI,,\n"
    assert [decisions(log.format(method))["A"] for method in ("UT", "VT")] == ["accept", "repair"]


def test_a_second_log_must_say_whether_it_follows_a_repair():
    logs = HEADER + "A,1,LOF,100,10,6,2,\nB,1,Crack,9,9,0,1,\n", HEADER + "A,1,LOF,900,10,6,2,\nB,,NRI,,,,,\n"
    assert decisions(*logs) == {"A": "undecided", "B": "repair"}
    for marked, decision in ((True, "accept"), (False, "repair")):
        assert decisions(*logs, entries=[{"file": "1.csv", "reexamination": marked}]) == {"A": "accept", "B": decision}


def test_a_marked_log_follows_the_repairs_in_the_logs_before_it():
    first = HEADER + CRACK + "AR1,1,Crack,505,5,0,2,REJ\n"
    entries = [{"file": "0.csv"}, {"file": "1.csv", "reexamination": True}]
    weld = welds(check(first, HEADER + "A,,NRI,,,,,\n", entries=entries))["A"]
    assert (weld["decision"], weld["repairs"]) == ("accept", 2)


@pytest.mark.parametrize(
    ("first", "again", "decision"),
    [
        ("0-1", "0-1", "accept"),
        ("0-1", "1-2", "repair"),
        ("A", "A", "accept"),
        ("A", "B", "repair"),
        ("F7", "F9", "accept"),
    ],
)
def test_a_film_replaces_only_its_own_position(first, again, decision):
    """F9 is no position of the first examination, and so is the film's serial number."""
    log = f"Weld No.,Film,Type,Length (mm)\nA,{first},Crack,12\nA,B,NSD,\nAR1,{again},NSD,\n"
    assert decisions(log, inspection_method="radiography") == {"A": decision}


def test_nothing_found_contradicts_a_flaw_on_the_same_film_only():
    log = "Weld No.,Film,Type,Length (mm)\nA,0-1,P,1\nA,{},NSD,\n"
    assert decisions(log.format("1-2")) == {"A": "accept"}
    with pytest.raises(checker.InputError, match="says that nothing was found"):
        check(log.format("0-1"))


@pytest.mark.parametrize(("other", "decision"), [("G2", "accept"), ("G1L", "repair")])
def test_a_bare_r_is_a_repair_unless_there_is_a_left(other, decision):
    assert decisions(f"{HEADER}G1,1,Crack,500,12,0,2,\nG1R,,NRI,,,,,\n{other},,NRI,,,,,\n")["G1"] == decision


def test_indications_of_the_same_number_are_told_apart_by_their_log_or_method():
    def ids(assessment):
        return [each.feature for each in assessment.results if each.check == "workmanship"]

    assert ids(check(*[HEADER + f"A,1,LOF,{start},10,6,2,\n" for start in (100, 900)])) == ["1", "1.csv/1"]
    both = "Weld No.,Ind. No.,Inspection method,Type,Length (mm)\nA,1,UT,P,1\nA,1,RT,P,1\n"
    assert ids(check(both)) == ["1", "radiography/1"]


@pytest.mark.parametrize(
    ("kind", "why"), [("LOF", "it needed no repair"), ("QQ", "it was undecided, and not rejected")]
)
def test_the_history_says_why_a_row_still_counts(kind, why):
    assessment = check(f"{HEADER}{CRACK}A,2,{kind},100,10,6,2,\nAR1,,NRI,,,,,ACC\n")
    assert f"still counts: {why}" in checker.render_report(assessment, form="html").data.decode()


def test_a_repair_across_the_datum_counts_its_length_once():
    parts = [Stretch(990, 30), Stretch(10, 20), Stretch(500, 5)]
    assert total_length(parts, 1000) == pytest.approx(45)


def test_a_check_of_collapse_alone_accepts_no_weld():
    loads = {"loading": "static", "membrane_stress": "80 MPa", "bending_stress": "0 MPa", "weld_width": "12 mm"}
    loads |= dict.fromkeys(("weld_tensile_strength", "base_tensile_strength"), "500 MPa")
    found = decisions(HEADER + "A,1,LOF,100,200,6,2,\n", ruleset="weld-lack-of-fusion-static", **loads)
    assert found == {"A": "passes_these_checks"}


@pytest.mark.parametrize(
    ("columns", "cells", "expected"),
    [
        ("Clock position,Length (mm)", "4:30,10", {"flaw_start": 1596 * 4.5 / 12}),
        ("Clock position", "11:30-12:30", {"flaw_start": 1529.5, "flaw_length": 133}),
        ("Start (mm),Stop (mm)", "1590,14", {"flaw_length": 20}),
        ("Length (mm),Length (in)", "19,3/4", {"flaw_length": 19}),
        ("Length (mm),Length (in)", ",3/4", {"flaw_length": 19.05}),
        ("Length (mm),Height (mm),Depth to centre (mm)", "5,3,8", {"flaw_depth": 6.5}),
        ("Length (mm),Depth (mm),Depth to bottom (mm)", "5,6,8", {"flaw_height": 2}),
    ],
)
def test_sizes_follow_from_the_layout(columns, cells, expected):
    assessment = check(f"Weld No.,Type,{columns}\nA,LOF,{cells}\n")
    assert {name: column(assessment, name)[0] for name in expected} == pytest.approx(expected)
    assert not assessment.doubts


def test_the_pipe_gives_the_wall_and_the_length():
    log = "Weld No.,OD x WT (mm),Type,Length (mm)\nA,114.3 x 6,IP,5\n"
    assessment = check(log, weld_length=None, thickness=None)
    assert [column(assessment, name)[0] for name in ("weld_length", "thickness")] == pytest.approx([359.08, 6], 1e-4)
    assert "359.08 mm long" in check(log).doubts[0].message


@pytest.mark.parametrize("label", ["Pipe size", "OD x WT"])
def test_a_titles_pipe_size_gives_the_wall_and_the_length(label):
    log = f"{label}:,610 x 9.5 mm\n\nWeld No.,Type,Length (mm)\nA,IP,5\n"
    assessment = check(log, weld_length=None)
    assert [column(assessment, name)[0] for name in ("weld_length", "thickness")] == pytest.approx([1916.4, 9.5], 1e-4)


@pytest.mark.parametrize("size", ["150 x 7.112 mm", "6 x 0.28 in"])
def test_a_nominal_pipe_size_gives_only_the_wall(size):
    """ASME B36.10: DN 150, or NPS 6, is 168.3 mm across."""
    assessment = check(f"Weld No.,Pipe size,Type,Length (mm)\nA,{size},IP,5\n", weld_length=None)
    assert column(assessment, "thickness")[0] == pytest.approx(7.112)
    assert welds(assessment)["A"]["decision"] == "undecided"


def test_depths_may_run_to_the_bottom():
    log = HEADER + "A,1,LOF,100,40,2.5,2.5,\n"
    found = [decisions(log, entries=[{"file": "0.csv", "depth_to": point}])["A"] for point in ("top", "bottom")]
    assert found == ["accept", "repair"]


def test_paired_columns_must_agree():
    with pytest.raises(checker.InputError, match="not the same size"):
        check("Weld No.,Type,Length (mm),Length (in)\nA,LOF,19,2\n")


def test_an_impossible_size_names_its_column():
    (doubt,) = check("Weld No.,Type,Length (mm),Height (m)\nA,LOF,9,212\n", thickness=None).doubts
    assert (doubt.cell, "'Height (m)'" in doubt.message) == ("D2", True)


def test_a_remark_on_high_low_is_no_other_flaw():
    assert not check("Weld No.,Defect,Length (mm),Remarks\nA,IPD,9,hi-lo at 3 o'clock\n").doubts


def test_a_marked_log_that_is_listed_first_is_not_overruled_by_an_earlier_repair():
    logs = HEADER + CRACK + "AR1,,NRI,,,,,ACC\n", HEADER + "A,1,Crack,505,5,0,2,REJ\n"
    marked = {"file": "1.csv", "reexamination": True}
    assert decisions(*logs, entries=[marked]) == {"A": "undecided"}
    assert decisions(*logs, entries=[{"file": "0.csv"}, marked]) == {"A": "repair"}


@pytest.mark.parametrize("name", ["G1 (cont.)", "G1 cont'd", "G1-continued", "G01", "G-1"])
def test_a_weld_that_goes_on_under_a_second_name_is_a_doubt(name):
    """Together the two flaws are 40 mm in 300 mm."""
    found = decisions(f"{HEADER}G1,1,IP,100,20,0,1,\n{name},2,IP,200,20,0,1,\nG2,1,IP,200,20,0,1,\n")
    assert found == {"G1": "undecided", name: "undecided", "G2": "accept"}


@pytest.mark.parametrize(
    ("row", "method", "decision"),
    [
        ("EU,100,200,,0", "RT", "undecided"),  # as a shallow undercut, it would have no limit on its length
        ("LOF,100,20,6,0", "UT", "undecided"),
        ("IP,100,0,,", "RT", "undecided"),
        ("LOF,100,0,6,1", "UT", "accept"),
    ],
)
def test_a_size_of_zero_was_not_measured(row, method, decision):
    assert decisions(f"{HEADER}A,1,{row},\n", inspection_method=method) == {"A": decision}


WORSE = ["full circumference", "scattered throughout", "continues on next film", "3 places", "multiple", "also at 250"]
WORSE += ["see also IF 30 mm at 400", "intermittent over 200 mm", "2 1/2 in long", "3 mm wide", "height 5 mm"]
WORSE += ["surface breaking", "ID connected", "open to the surface"]
NO_WORSE = ["scanned full circumference", "20 mm long", "3/4 in long", "cap 3 mm high", "repair 150 mm long"]
NO_WORSE += [
    "not surface breaking",
    "non-surface-breaking",
    "surface breaking: no",
    "also seen from side B",
    "2 mm high",
]


def test_a_remark_that_makes_the_flaw_worse_than_its_row_is_a_doubt():
    rows = [f"W{number},1,LOF,100,20,6,2,{remark}\n" for number, remark in enumerate(WORSE + NO_WORSE)]
    found = decisions(HEADER.replace("Result", "Remarks") + "".join(rows))
    expected = dict.fromkeys(WORSE, "undecided") | dict.fromkeys(NO_WORSE, "accept")
    assert {remark: found[f"W{number}"] for number, remark in enumerate(expected)} == expected


def test_such_a_remark_is_no_doubt_where_the_row_says_the_same():
    rows = "A,1,LOF,100,20,0,2,surface breaking\nB,,NRI,,,,,full circumference\nC,1,IP,100,20,,,open to root\n"
    assert set(decisions(HEADER.replace("Result", "Remarks") + rows).values()) == {"accept"}


def test_such_a_remark_may_still_give_the_part_that_was_examined_again():
    rows = "A,1,Crack,100,9,0,2,\nA,2,Crack,900,9,0,2,\nAR1,,NRI,,,,,50-200 for surface breaking flaws\n"
    assert decisions(HEADER.replace("Result", "Remarks") + rows) == {"A": "undecided"}
