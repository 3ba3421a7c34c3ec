"""What a log states beside its sizes. Outcomes were worked out by hand from docs/logs.md and ISO 5817's level B."""

import pytest

import checker
from logs.jobs import DETAILS, FLAWS, JOINT, as_csv, as_workbook, checked, with_column
from logs.test_unread_words import CLEAN, CRACK, HEADER, SMALL, decisions


@pytest.mark.parametrize(
    ("offset", "girth", "verdict"),
    [(2, True, "pass"), (2.4, True, "incomplete"), (2.4, False, "pass"), (6, False, "incomplete")],
)
def test_a_column_of_misalignment(offset, girth, verdict):
    """In a wall of 25 mm, level B allows 2 mm round a pipe and 2.5 mm in a plate."""
    log = as_csv(with_column(FLAWS, "Misalignment (mm)", 0, offset))
    component = {"name": "C", "defaults": {"weld_flaw": JOINT | {"girth_weld": girth}}}
    assert checker.check(component, "weld-repair-structural", logs=[log]).verdict == verdict


def test_a_misalignment_with_its_own_row_is_held_to_the_limit():
    rows = [*with_column(FLAWS, "Misalignment (mm)", 0, 4), ["W1", 3, "Hi-lo", 25, 590, 50, 0, 4, ""]]
    assessment = checked("flaws", as_csv(rows))
    assert (assessment.verdict, len(assessment.doubts)) == ("fail", 0)


def test_a_surface_flaw_inside_the_wall():
    rows = [f"A,{SMALL},yes", f"B,{SMALL},no", "C,1,LOF,400,20,0,2,yes", "D,1,LOF,400,20,12,2,yes"]
    assert list(decisions(f"{HEADER},Surface breaking", *rows).values()) == ["undecided", *["accept"] * 3]


@pytest.mark.parametrize(
    ("header", "cell", "decision"),
    [
        *[(header, 9, "undecided") for header in ("Altezza", "dZ", "Sizing")],
        *[
            (*column, "accept")
            for column in [("Gain", 9), ("Path", 20), ("Shift", 2), ("Guadagno", 48), ("Report No.", 7)]
        ],
    ],
)
def test_a_height_whose_unit_stands_in_a_title(header, cell, decision):
    top = f"All dimensions in mm\nWeld,Ind. No.,Type,Start,Length,Depth,{header}"
    assert decisions(top, f"A,1,LOF,100,20,0,{cell}") == {"A": decision}


ONE, TWO = [["Page 1 of 2"]], [["Page 2 of 2"]]
MORE, GOES_ON = [FLAWS[0], ["W2", *FLAWS[1][1:]]], [["Continued on next sheet"]]
PAGES = {
    "a footer": ([FLAWS + ONE], 1),
    "a heading": ([ONE + FLAWS], 1),
    "in cells": ([[["Report 7", "Sheet", 1, "of", 2], *FLAWS]], 1),
    "in words": ([FLAWS + GOES_ON], 1),
    "two of three": ([[["Page 1 of 3"], *FLAWS, ["Page 2 of 3"], *MORE]], 1),
    "two first pages": ([FLAWS + ONE, MORE + ONE], 2),
    "the second page alone": ([FLAWS + TWO], 1),
    "the second page alone, headed": ([TWO + FLAWS], 1),
    "the middle page alone": ([[["Page 2 of 3"], *FLAWS]], 2),
    "no middle page": ([[*FLAWS, ["Page 1 of 3"], *MORE, ["Page 3 of 3"]]], 1),
    "only the second is headed": ([FLAWS + TWO + MORE], 0),
    "only the second has a footer": ([FLAWS + MORE + TWO], 0),
    "after a plain file": ([FLAWS, MORE + TWO], 0),
    "the only page": ([[*FLAWS, ["Page 1 of 1"]]], 0),
    "a drawing's": ([[["Drawing D-7 sheet 1 of 2"], *FLAWS]], 0),
    "in one file": ([FLAWS + ONE + MORE], 0),
    "headed once": ([ONE + FLAWS + MORE], 0),
    "in two files": ([MORE + TWO, FLAWS + ONE], 0),
    "in a plain file": ([FLAWS + GOES_ON, MORE], 0),
}


@pytest.mark.parametrize("name", PAGES)
def test_a_log_that_says_it_goes_on(name):
    files, doubts = PAGES[name]
    logs = [checker.Source(f"{number}.csv", as_csv(rows).data) for number, rows in enumerate(files)]
    assessment = checker.check({"name": "C", "defaults": {"weld_flaw": JOINT}}, "weld-repair-structural", logs=logs)
    assert (assessment.verdict, len(assessment.doubts)) == ("incomplete" if doubts else "pass", doubts)


@pytest.mark.parametrize(("sheets", "alone"), [((FLAWS + GOES_ON, MORE), ONE), (([["Cover"]], FLAWS + TWO), TWO)])
def test_the_other_page_is_a_sheet_or_is_dismissed(sheets, alone):
    assert checked("flaws", as_workbook(*sheets)).verdict == "pass"
    (doubt,) = checked("flaws", as_csv(FLAWS + alone)).doubts
    assert checked("flaws", as_csv(FLAWS + alone), **doubt.entry).verdict == "pass"


@pytest.mark.parametrize(
    ("header", "cell", "verdict"),
    [
        *[(*each, "incomplete") for each in [("DFF", 10), ("Environment", "Sea water with CP"), ("γMf", 1.35)]],
        *[
            (*each, "pass")
            for each in [("DFF", 3), ("DFF", 2), ("Environment", "Air"), ("Environment", "non-corrosive")]
        ],
    ],
)
def test_what_a_fatigue_table_asks_of_the_ruleset(header, cell, verdict):
    """This ruleset's design fatigue factor is 3."""
    for log in as_csv(with_column(DETAILS, header, cell, cell)), as_csv([[f"{header}:", cell], [], *DETAILS]):
        assessment = checked("details", log)
        assert assessment.verdict == verdict
        assert all(checked("details", log, **doubt.entry).verdict == "pass" for doubt in assessment.doubts)


def test_a_type_of_none():
    rows = ["A,,None,,,,,", "B,1,NIL,-,-,-,-,", "C,1,None,100,40,,,", "D,1,,,,,,None", "E,,None,,,,,not scanned"]
    rows += ["F,1,None,,#REF!,,,"]
    assert decisions(f"{HEADER},Remarks", *rows) == dict.fromkeys("AB", "accept") | dict.fromkeys("CDEF", "undecided")


def test_a_bare_r_is_a_repair_unless_there_is_a_left():
    assert decisions(HEADER, f"G30,{CRACK}", f"G30R,{CLEAN}") == {"G30": "accept"}
    assert decisions(HEADER, f"G30,{CRACK}", f"G30R,{CLEAN}", f"G30L,{CLEAN}")["G30"] == "repair"


def test_a_range_is_a_start_and_a_stop():
    """A surface flaw may be 25 mm long."""
    rows = ["A,1,LOF,100-120,,0,1", "B,1,LOF,100 - 140,,0,1", "C,1,LOF,100-140,20,0,1", "D,1,LOF,100,20,0,1"]
    found = decisions(HEADER.replace("Start", "Position"), *rows)
    assert list(found.values()) == ["accept", "repair", "undecided", "accept"]
    with pytest.raises(checker.InputError):
        decisions("All dimensions in mm\n" + HEADER.replace("Start (mm)", "Start"), "A,1,LOF,0-1,,0,1")


def test_the_probes_angles_below_the_table():
    assert checked("flaws", as_csv([*FLAWS, ["Angles", 45, 60, 70]])).verdict == "pass"
    assert checked("flaws", as_csv([*FLAWS, ["Angles", 45, 60, 25, 9]])).verdict != "pass"


def test_a_doubt_about_a_log_in_inches_is_worded_in_inches():
    header = [name.replace("(mm)", "(in)") for name in FLAWS[0]]
    (doubt,) = checked("flaws", as_csv([header, ["W1", 1, "slag", 0.75, 4, 0.25, 0.2, 9]])).doubts
    assert doubt.message.endswith("a height of 9 in cannot be, in a wall of 0.75 in")
