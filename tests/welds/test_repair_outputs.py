"""The whole repair list in every output."""

import io
import json
import math
import re
import shlex

import openpyxl
import pytest

import checker
from checker.cli import main
from checker.render.workbook import workbook
from support import EXAMPLES

FILM = {"inspection_method": "radiography", "girth_weld": True, "thickness": "12 mm"}
HEADER = "Weld No.,Welder,Ind. No.,Defect,Location (mm),Length (mm)\n"


def check(rows, header=HEADER, **keys):
    log = checker.Source("log.csv", (header + rows).encode())
    component = {"name": "Line & spur", "defaults": {"weld_flaw": FILM | {"weld_length": "1000 mm"}}, **keys}
    return checker.check(component, "weld-repair-pipeline", logs=[log])


def sheets(data):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}


def test_the_workbook_of_a_day():
    book = sheets(workbook(checker.check(EXAMPLES / "radiography.yaml", logs=[EXAMPLES / "radiography-day.csv"]), "us"))
    assert [row[0] for row in book["Repair list"][1:]] == ["S4-103", "S4-105", "S4-105", "S4-107", "S4-106"]
    assert book["Repair list"][0][8:10] == ("Start (in)", "Length (in)")
    assert book["Repair list"][1][8:10] == pytest.approx((30, 1.5))
    assert "no_cycling" not in str(book["Repair list"])
    # By hand: 2 of 8 welds, and 1.5 + 0.75 + 0.5 in of 8 girths of a 24 in pipe.
    job = book["Repair rates"][-1]
    assert (job[1:4], job[-1]) == ((8, 2, pytest.approx(25)), pytest.approx(275 / (8 * 24 * math.pi), abs=0.005))


def test_the_units_can_still_be_chosen(capfd):
    main(["check", str(EXAMPLES / "radiography.yaml"), "--log", str(EXAMPLES / "radiography-day.csv"), "--units", "si"])
    assert "762 mm to 800.1 mm" in capfd.readouterr().out


def test_no_output_cuts_the_list(tmp_path):
    rows = (f"W{n:03},K,1,{'Crack' if n % 2 else 'P'},{n},1\n" for n in range(300))
    assessment = check("".join(rows) + "".join(f"LONG,K,{n},Crack,{n * 10 + 0.5},2\n" for n in range(90)))
    wanted = {f"W{n:03}" for n in range(1, 300, 2)} | {"LONG"}
    groups = json.loads(checker.to_json(assessment))["groups"]
    assert {each["group"] for each in groups if each["repair_list"]} == wanted
    listed = sheets(workbook(assessment, "si"))["Repair list"][1:]
    assert ({row[0] for row in listed}, len(listed)) == (wanted, 240)
    checker.write_report(assessment, tmp_path / "report.html", working="governing")
    page = (tmp_path / "report.html").read_text(encoding="utf-8").replace("\xa0", " ")
    section = page[page.index('id="summary-1"') : page.index("<h2>Repair rates")]
    assert set(re.findall(r"W\d{3}", section)) == {f"W{n:03}" for n in range(300)}
    assert section.count("a crack is not permitted") == 240


def test_a_very_long_list_still_places_each_repair(monkeypatch, tmp_path):
    monkeypatch.setattr("checker.render.report.groups._MOST_IN_FULL", 100)
    assessment = check("".join(f"W{n},K,1,Crack,{n},1\n" for n in range(120)))
    checker.write_report(assessment, tmp_path / "report.html", working="governing")
    page = (tmp_path / "report.html").read_text(encoding="utf-8").replace("\xa0", " ")
    assert "each item has only" in page
    assert all(f"{n} mm to {n + 1} mm" in page for n in range(120))


def test_users_text_stays_text():
    names = ["=1+1", "@SUM(A1)", "007", "1.10"]
    book = openpyxl.load_workbook(io.BytesIO(workbook(check("".join(f"{n},=K2,1,Crack,5,5\n" for n in names)), "si")))
    assert [cell.value for cell in book["Repair list"]["A"][1:]] == names
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n"}


def test_a_flaw_is_charged_to_its_own_welder_and_overlaps_count_once():
    rows = "A,K1,1,Crack,100,30\nA,K1,2,Crack,120,30\nA,K2,3,P,700,1\nB,K1,,NSD,,\nAR1,K9,,NSD,,\n"
    rates = {row[0]: (*row[1:4], row[-1]) for row in sheets(workbook(check(rows), "si"))["Repair rates"][1:]}
    assert rates.keys() == {"K1", "K2", "Whole job"}
    assert [*rates["K1"], *rates["K2"]] == pytest.approx([2, 1, 50, 2.5, 1, 0, 0, 0])


def test_a_job_without_welds_has_a_workbook_too(tmp_path, capfd):
    command = shlex.split((EXAMPLES / "pulley-drive.yaml").read_text(encoding="utf-8").splitlines()[0])
    assert main(["check", str(EXAMPLES / "pulley-drive.yaml"), *command[4:], "--output", str(tmp_path / "a.xlsx")]) == 0
    book = sheets((tmp_path / "a.xlsx").read_bytes())
    assert (list(book)[-2:], book["Results"][1][4]) == (["Results", "Verdict"], "PASS")


def test_a_second_tier_that_lacks_inputs_is_one_line_in_the_terminal_and_whole_in_json():
    assessment = check("W1,A,1,IP,100,40\nW2,A,1,IP,100,50\n")
    text = checker.to_text(assessment)
    rows = [" ".join(line.split()) for line in text.splitlines() if " > " in line and "NOT ASSESSED" in line]
    assert rows == [
        f"{weld} 1 > second tier NOT ASSESSED needs flaw_height, flaw_depth and 8 more" for weld in ("W1", "W2")
    ]
    assert "is missing" not in text
    assert text.count("base_tensile_strength") == 1
    second = [each for each in json.loads(checker.to_json(assessment))["checks"] if each["verdict"] == "not_assessed"]
    assert [each["check"] for each in second] == ["fracture", "collapse", "no_cycling", "growth"] * 2
    assert "base_tensile_strength is missing" in second[0]["reasons"]


def test_that_line_keeps_what_a_neighbour_lacks_and_what_no_input_would_mend():
    header = "Weld No.,Ind. No.,Defect,Location (mm),Length (mm),Depth (mm),Height (mm)\n"
    text = " ".join(checker.to_text(check("W1,1,IP,100,40,0,2\nW1,2,P,141,1,,\nW2,1,IP,9,40,0,11\n", header)).split())
    table = text.partition("Utilisation")[2]
    assert table.count("flaw_height is empty for 2") == table.count("0.8 of the wall at most") == 1


def test_once_the_first_tier_is_waived_the_second_shows_its_fingerprints():
    first, *others = check("W1,A,1,IP,100,40\n").results
    waiver = {"group": "W1", "feature": "1", "check": first.check, "fingerprint": first.fingerprint}
    text = checker.to_text(check("W1,A,1,IP,100,40\n", waivers=[waiver | {"reason": "Tested", "by": "Level III"}]))
    assert [each.fingerprint in text for each in others if each.fallback_of] == [True] * 4
