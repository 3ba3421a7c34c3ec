"""Words that no field takes, in a weld's log. Outcomes were worked out by hand from docs/logs.md and inspector.md."""

import io
import json
import zipfile

import openpyxl
import pytest
from openpyxl.comments import Comment

import checker
from logs.jobs import DETAILS, FLAWS, JOINT, as_csv, as_workbook, checked, with_column

LINE = {"inspection_method": "ultrasonic", "girth_weld": True, "weld_length": "1900 mm", "thickness": "14 mm"}
HEADER = "Weld,Ind. No.,Type,Start (mm),Length (mm),Depth (mm),Height (mm)"
SMALL, CRACK, CLEAN = "1,LOF,400,20,5,2", "1,Crack,100,15,0,2", ",NRI,,,,"


def decisions(header, *rows, **entry):
    log = checker.Source("log.csv", "\n".join([header, *rows, ""]).encode())
    component = {"name": "Line", "defaults": {"weld_flaw": LINE}, "logs": [{"file": "log.csv", **entry}]}
    return {
        each["group"]: each["decision"]
        for each in json.loads(checker.to_json(checker.check(component, "weld-repair-pipeline", logs=[log])))["groups"]
    }


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *[("Temperature", 18), ("Temperature", "ambient"), ("Temp (°C)", 18), ("Pressure", 12), ("Location", "Root")],
        *[("Test pressure (bar)", 150), ("Angle", 60), ("Echo height (dB)", "DAC+2"), ("Hi-lo (mm)", 0), ("Qty", 1)],
        *[("Grade", "X65"), ("Coverage (%)", 100), ("Result", "Recordable"), ("Cracks", "none"), ("Method", "PAUT")],
        *[("Remarks", text) for text in ("no repair needed", "not a crack", "no access restrictions", "crack-free")],
    ],
)
def test_a_harmless_column(header, cell):
    assert checked("flaws", as_csv(with_column(FLAWS, header, cell, cell))).verdict == "pass"


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *[("Hi-lo (mm)", 4), ("Mismatch", 5), ("Crack?", "Yes"), ("Qty", 12), ("No. off", 2), ("Coverage (%)", 60)],
        *[("Vertical extent (mm)", 9), ("Width", 2)],
        *[("Remarks", text) for text in ("x12", "300-900 not scanned", "no access from side B", "looks like a crack")],
    ],
)
def test_a_column_that_stops_the_pass_until_it_is_dismissed(header, cell):
    log = as_csv(with_column(FLAWS, header, "", cell))
    assessment = checked("flaws", log)
    (doubt,) = assessment.doubts
    assert (assessment.verdict, header in doubt.message) == ("incomplete", True)
    assert checked("flaws", log, **doubt.entry).verdict == "pass"


NOTES = {
    "Legend: C crack; LOF lack of fusion; SL slag": "pass",
    **dict.fromkeys(["Toe of the weld is cracked", "MT: crack", "only 50% scanned", "☐ Accept ☑ Reject"], "incomplete"),
    **dict.fromkeys(
        ["No cracks, LOF or LOP found", "Accept [X] Reject [ ]", "Welds rejected: 0", "CR - Crack"], "pass"
    ),
    **dict.fromkeys(["Note: crack seen at the toe", "Crack at toe not sized", "Note: W1 is cracked"], "incomplete"),
    **dict.fromkeys(["No access to the underside", "Unable to scan side B", "Coverage: 60%"], "incomplete"),
    **dict.fromkeys(["No porosity but a crack in the crater", "Depths are to the bottom of the flaw"], "incomplete"),
    **dict.fromkeys(["Areas not examined:,None", "Any crack is rejectable", "Examination for cracks"], "pass"),
    **dict.fromkeys(["A = Accept  R = Reject  RS = Reshoot", "Angles,45,60,70", "Angles,45°,60°,70°"], "pass"),
}


@pytest.mark.parametrize("note", NOTES)
def test_a_note_above_the_table(note):
    log = as_csv([note.split(","), [], *FLAWS])
    assessment = checked("flaws", log)
    assert assessment.verdict == NOTES[note]
    assert all(checked("flaws", log, **doubt.entry).verdict == "pass" for doubt in assessment.doubts)


def test_a_table_of_reference_echoes_is_no_doubt():
    curve = [["DAC"], ["Point", "Path", "dB"], [1, 20, 42], [2, 40, 45]]
    assert checked("flaws", as_workbook(FLAWS, curve)).verdict == "pass"


def with_a_comment(text):
    book, saved = openpyxl.load_workbook(io.BytesIO(as_workbook(FLAWS).data)), io.BytesIO()
    book.active["C2"].comment = Comment(text, "")
    book.save(saved)
    return checker.Source("log.xlsx", saved.getvalue())


def with_a_text_box(text):
    saved = io.BytesIO(as_workbook(FLAWS).data)
    link = '<Relationship Type="x/drawing" Target="../drawings/drawing1.xml"/>'
    lines = "".join(f"<a:p><a:r><a:t>{line}</a:t></a:r></a:p>" for line in text.splitlines())
    with zipfile.ZipFile(saved, "a") as book:
        book.writestr("xl/worksheets/_rels/sheet1.xml.rels", f"<Relationships>{link}</Relationships>")
        book.writestr("xl/drawings/drawing1.xml", f'<wsDr xmlns:a="a"><sp><txBody>{lines}</txBody></sp></wsDr>')
    return checker.Source("log.xlsx", saved.getvalue())


@pytest.mark.parametrize(
    ("with_aside", "text", "verdict"),
    [
        (with_a_comment, "also a crack here", "incomplete"),
        (with_a_text_box, "Added later\nW1 3 slag 25 900 60 2 8", "incomplete"),
        (with_a_text_box, "Level 2, 12 March 2026\nTel. 0123 456 789", "pass"),
    ],
)
def test_comments_and_text_boxes(with_aside, text, verdict):
    log = with_aside(text)
    assessment = checked("flaws", log)
    assert assessment.verdict == verdict
    assert all(checked("flaws", log, **doubt.entry).verdict == "pass" for doubt in assessment.doubts)


def test_the_temperature_at_the_test_is_not_the_designs():
    """S355's table ends at 50 °C, and only the second tier, which needs its strengths, could accept this flaw."""
    joint = {name: value for name, value in JOINT.items() if not name.startswith("base_")}
    log = as_csv([[*FLAWS[0], "Temperature (°C)"], ["W1", 1, "LOF", 25, 100, 30, 10, 2, 18]])

    def verdict(design, **mapping):
        defaults = {"weld_flaw": joint | {"base_material": "S355J2", "temperature": design}}
        return checker.check(
            {"name": "C", "defaults": defaults}, "weld-repair-structural", logs=[log], **mapping
        ).verdict

    assert (verdict("20 degC"), verdict("300 degC")) == ("pass", "fail")
    assert verdict("300 degC", mapping={"Temperature (°C)": "temperature"}) == "pass"


@pytest.mark.parametrize(("header", "cell"), [("Detail", "Bracket toe"), ("Temperature", 18), ("Temp (°C)", 18)])
def test_a_designers_table_with_words_that_are_also_fields(header, cell):
    assert checked("details", as_csv(with_column(DETAILS, header, cell, cell))).verdict == "pass"


WELDS = {
    "a rejection": ("Remarks", [f"A,{SMALL},reject", f"B,{SMALL},old repair nearby"], "undecided accept"),
    "a clean row": ("Remarks", [f"A,{CLEAN},no coupling 300-900", f"B,{CLEAN},"], "undecided accept"),
    "made good": ("Remarks", [f"A,{CLEAN},300-900 not scanned", f"ARS,{CLEAN},reshoot"], "accept"),
    "repaired": ("Remarks", [f"A,{CRACK},to be repaired", f"A REP1,{CLEAN},crack removed"], "accept"),
    "by another method": ("Technique", [f"A,{CRACK},UT", f"AR1,{CLEAN},MT"], "repair"),
    "one place of two": ("Remarks", [f"A,{CRACK},", "A,2,Crack,900,9,0,2,", f"AR1,{CLEAN},50-200 only"], "undecided"),
    "a result alone": ("Result", ["A,,,,,,,Reshoot", f"B,{CLEAN},Passed UT"], "undecided accept"),
    "a small pipe": ("NPS", [f"A,{SMALL},2", f"B,{SMALL},24"], "undecided accept"),
    "by its DN": ("DN", [f"A,{SMALL},40", f"B,{SMALL},600"], "undecided accept"),
    "at the root": ("Side", ["A,1,Undercut,0,20,,0.3,ID", "B,1,Undercut,0,20,,0.3,OD"], "undecided accept"),
}


@pytest.mark.parametrize("name", WELDS)
def test_each_weld_answers_for_its_own_remarks(name):
    header, rows, expected = WELDS[name]
    assert list(decisions(f"{HEADER},{header}", *rows).values()) == expected.split()


@pytest.mark.parametrize(
    ("header", "decision"), [("H (mm)", "undecided"), ("TWE", "undecided"), ("Path (mm)", "accept")]
)
def test_an_ultrasonic_log_whose_height_was_not_read(header, decision):
    assert decisions(HEADER.replace("Height (mm)", header), "A,1,LOF,100,20,0,13") == {"A": decision}


def test_a_note_on_depths_agrees_with_the_option():
    assert decisions(f"Depths are to the bottom of the flaw\n{HEADER}", f"A,{SMALL}", depth_to="bottom") == {
        "A": "accept"
    }


def test_the_clock_under_a_plain_header():
    """Two of 20 mm within 300 mm exceed the 25 mm that surface flaws may sum to."""
    rows = ["A,1,LOF,3:00,20,0,1", "A,2,LOF,9:00,20,0,1", "B,1,LOF,11:45,20,0,1", "B,2,LOF,12:15,20,0,1"]
    assert decisions(HEADER.replace("Start (mm)", "Position"), *rows) == {"A": "accept", "B": "repair"}


def test_a_note_that_names_a_weld_bears_on_that_weld_alone():
    found = decisions(HEADER, f"A1,{SMALL}", f"A2,{SMALL}", "Note: A2 was only partly scanned")
    assert found == {"A1": "accept", "A2": "undecided"}


def test_a_clean_row_with_its_pipe_and_its_film_is_no_doubt():
    header = "Weld,OD (mm),WT (mm),Type,Start (mm),Length (mm),Density"
    assert decisions(header, "A,610,14,NSD,,,2.4", "B,610,14,P,100,1,2.6") == {"A": "accept", "B": "accept"}
