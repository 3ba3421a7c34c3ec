"""Histories as loggers and simulations write them, and spectra in files. Each holds the same load as a list does."""

import io
import json

import openpyxl
import pytest

import checker

HISTORY = {"stress_history": ["0 MPa", "126 MPa", "-42 MPa", "105 MPa"]}
SPECTRUM = {"spectrum": [["120 MPa", 20000], ["40.5 MPa", 1000000]]}


def damage(load, data=b""):
    feature = {"id": "A", "kind": "fatigue_detail", "thickness": "20 mm", "detail_category": "FAT 56", **load}
    text = json.dumps({"name": "c", "features": [feature]}).encode()
    beside = {"f": data.encode() if isinstance(data, str) else data}
    return checker.check(checker.Source("c.json", text, beside=beside), "weld-fatigue").results.values("damage")[0]


def history(data, column=None, unit="MPa", **more):
    named = {"stress_history_column": column} if column else {}
    return damage({"stress_history_file": "f", "stress_history_unit": unit, **named, **more}, data)


def rows(form, values=(0, 126, -42, 105)):
    return "".join(form.format(n=number, v=value) + "\n" for number, value in enumerate(values))


@pytest.mark.parametrize(
    ("data", "column"),
    [
        ("Bridge 7, run 2\n2025-03-01 10:00\nstress\n(MPa)\n" + rows("{v}"), None),
        ("Load case 2\n" + rows("{v}"), None),
        *(
            (f"{heading}\n" + rows("{v}"), None)
            for heading in ("Signed von Mises", "Pressure side stress", "Stress/MPa")
        ),
        *(
            (f"{title}\nStress\n" + rows("{v}"), None)
            for title in ("Scale factor: 1.0", "Scale 1:10", "Plate 200 x 10")
        ),
        ("Scale factor 2.5, applied\nStress\n" + rows("{v}"), None),
        ("Time [s],Stress [MPa]\n" + rows("0.{n},{v}"), None),
        ("t,stress\n" + rows("{n},{v}"), None),
        ("Time [s],SG1 [MPa],SG10 [MPa]\n" + rows("0.{n},{v},7"), "sg1"),
        (rows("0.{n},7,{v}"), "3"),
        ("Zeit;DMS 1;DMS 2\ns;N/mm²;N/mm²\n" + rows("0,00{n};{v},000;1,500"), "DMS 1"),
        ("Made by a solver, on 1 March\n\nTime\tWind\tRoot\n(s)\t(m/s)\t(MPa)\n" + rows("  0.{n}\t 9.0\t {v}"), "Root"),
        ("Time      Root     Tip\n (s)     (MPa)    (MPa)\n" + rows("  0.{n}0   {v}.0E+00   1.0"), "Root"),
        ("# time stress\n" + rows("0.{n} {v}"), None),
        ("Time [s] SG1 [MPa]\n" + rows("2025-03-01 10:00:0{n} {v}"), None),
        (
            '"TOA5","Bridge","CR1000","1234","x"\n"TIMESTAMP","RECORD","SG1"\n"TS","RN","MPa"\n"","","Smp"\n'
            + rows('"2025-03-01 10:00:0{n}",{n},{v}'),
            "SG1",
        ),
        ("Samples\t4\t4\n***End_of_Header***\t\t\nX_Value\tSG1\tComment\n" + rows("0.{n}\t{v}"), None),
    ],
)
def test_a_history_in_any_layout(data, column):
    assert history(data, column) == pytest.approx(damage(HISTORY))


@pytest.mark.parametrize("heading", ["SG1 (um/m)", "Strain [µε]", "strain", "SG1"])
def test_strains_are_multiplied_by_the_modulus(heading):
    data = f"Time,{heading}\n" + rows("10:00:0{n},{v}", (0, 600, -200, 500))
    assert history(data, unit="µm/m", elastic_modulus="210 GPa") == pytest.approx(damage(HISTORY))


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        ("Time [s],SG1 [MPa],SG2 [MPa]\n" + rows("{n},{v},1"), {}, "2 'SG1 [MPa]', 3 'SG2 [MPa]'"),
        ("Time,SG1,SG2\n" + rows("{n},{v},1"), {"column": "SG3"}, "no column 'SG3'"),
        ("Time,SG1,SG1\n" + rows("{n},{v},1"), {"column": "SG1"}, "several"),
        ("Time,SG1,SG2\n" + rows("{n},{v},1"), {"column": "1"}, "'Time' names"),
        ("SG1\n" + rows("{v}"), {"column": "SG2"}, "no column 'SG2'"),
        ("Time,SG1\n" + rows("0.{n},{v}") + "0.4,1,5\n", {}, "3 cells"),
        ("Time,SG1\n" + rows("0.{n},{v}") + "0.4,NAN\n", {}, "'NAN' is not"),
        ("Time,SG1\n" + rows("0.{n},{v}") + "#REF!,#REF!\n", {}, "error"),
        ("Time,SG1\nOffset,50\n" + rows("0.{n},{v}"), {}, "'50' stands under"),
        ("Time,SG1\ns,ksi\n" + rows("0.{n},{v}"), {}, "says ksi"),
        ("Time,SG1\ns,mV/V\n" + rows("0.{n},{v}"), {}, "says mV/V"),
        ("Strain [-]\n" + rows("{v}"), {}, "Strain"),
        ("# strain\n" + rows("{v}"), {}, "strain"),
        ("SG1\nUnit: µm/m\n" + rows("{v}"), {}, "µm/m"),
        ("Temperature\n" + rows("{v}"), {}, "Temperature"),
        ("Stress (daN/mm²)\n" + rows("{v}"), {}, "not a known unit"),
        ("Stress (x10 MPa)\n" + rows("{v}"), {}, "x10 MPa"),
        (rows("0.{n}\t{v}", (5, 90, -20, 60, 0)), {"column": "1"}, "only ever rise"),
        ("Strain\n" + rows("{v}e-6"), {"unit": "µm/m", "elastic_modulus": "210 GPa"}, "m/m"),
        *((f"{heading}\n" + rows("{v}"), {}, "no sign") for heading in ("von Mises (MPa)", "S, Mises")),
        ("Time,Pressure [MPa]\n" + rows("0.{n},{v}"), {}, "another quantity"),
        ("stress/yield\n" + rows("{v}"), {}, "stress/yield"),
        *((f"{title}\nStress [MPa]\n" + rows("{v}"), {}, "scaled") for title in ("# Scale factor: 10", "Values x 0.1")),
        *((f"Time [s]{mark}Stress [MPa]\n" + rows("0.{n}" + mark), {}, "no number") for mark in ",;\t"),
        ("Time [s],Stress [MPa]\n" + rows("0.{n}", range(5)), {}, "only ever rise"),
        ("AxialForce\n" + rows("{v}"), {}, "AxialForce"),
        ("TowerMy (kN-m)\n" + rows("{v}"), {}, "kN-m"),
        ("my_kNm\n" + rows("{v}"), {}, "kNm"),
        ("Stress range (MPa)\n" + rows("{v}"), {}, "no history"),
        ("120,20000\n40,1000000\n80,200000\n", {}, "two columns"),
        ("120,25\n40,1333\n80,207\n", {}, "two columns"),
        (rows("{v}", (10, 50, -9999, 20)), {}, "'-9999'"),
        (rows("{v}", (10.5, 50.5, 32767, 20.5)), {}, "'32767'"),
        (rows("{v}"), {"unit": "µm/m"}, "elastic_modulus"),
        ("Stress\n" + rows("{v}"), {"unit": "µm/m", "elastic_modulus": "210 GPa"}, "'Stress' names"),
        ("Strain [%]\n" + rows("{v}"), {"unit": "µm/m", "elastic_modulus": "210 GPa"}, "says %"),
        ("Strain [-]\n" + rows("{v}"), {"unit": "µm/m", "elastic_modulus": "210 GPa"}, "says no unit"),
    ],
)
def test_a_history_that_could_be_misread_gets_one_message(data, options, words):
    with pytest.raises(checker.InputError) as raised:
        history(data, **options)
    assert [words in str(problem) for problem in raised.value.problems] == [True], raised.value


def test_a_history_in_a_workbook():
    def saved(*values):
        book, stream = openpyxl.Workbook(), io.BytesIO()
        for row in (["Run 2"], ["Time [s]", "SG1 [MPa]"], *enumerate(values)):
            book.active.append(row)
        book.save(stream)
        return stream.getvalue()

    assert history(saved(0, 126, -42, 105)) == pytest.approx(damage(HISTORY))
    with pytest.raises(checker.InputError, match="f:4: "):
        history(saved(0, "=2*63", -42, 105))


def test_a_modulus_in_the_wrong_unit_is_refused():
    with pytest.raises(checker.InputError, match="'210 MPa' is not possible"):
        history(rows("{v}"), unit="µm/m", elastic_modulus="210 MPa")


def test_a_code_among_values_of_its_size_is_a_value():
    assert history(rows("{v}", (12000, -9999, 3000, -11000)), unit="psi") > 0


def workbook(*cells):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in cells:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        "Stress range (MPa),Cycles\n120,20000\n40.5,1e6\n",
        "Crane runway\n\nBlock;n;Δσ;Mean;Remark\n;-;N/mm²;N/mm²;\n"
        "1;20000;120;60;full\n2;1 000 000;40,5;9;\nTotal;1020000\n",
        "range\tcycles\n120 MPa\t20000\n40500 kPa\t1000000\n",
        workbook(["Range [MPa]", "Count"], [120, 20000], [40.5, 1e6]),
    ],
    ids=["plain", "titled", "units in cells", "workbook"],
)
def test_a_spectrum_in_a_file(data):
    assert damage({"spectrum_file": "f"}, data) == pytest.approx(damage(SPECTRUM))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("120,20000\n", "Head the columns"),
        ("Amplitude (MPa),Cycles\n60,20000\n", "'Amplitude (MPa)'"),
        ("Range (MPa),Cycles (millions)\n60,2\n", "Head the columns"),
        ("Range (MPa),Cycles\nMPa,x1000\n60,2\n", "not a number"),
        ("Range,Cycles\n120,20000\n", "no unit"),
        ("Range (kN),Cycles\n120,20000\n", "force"),
        ("Range (MPa),Cycles\n120,20,000\n", "no heading"),
        ("Range (MPa),Cycles\n120,\n", "not a number"),
        ("Range (MPa),Cycles,Repeats\n120,20000,50\n", "'Repeats' is not read"),
        ("Block,Range (MPa),Cycles\n1,120,20000\nTotal,,50000\n", "not the sum"),
        ("200,5\nRange (MPa),Cycles\n120,20000\n", "Head the columns"),
    ],
)
def test_a_spectrum_that_could_be_misread_is_refused(data, words):
    with pytest.raises(checker.InputError) as raised:
        damage({"spectrum_file": "f"}, data)
    assert words in str(raised.value)


def test_a_spectrum_past_even_a_logs_limit_is_told_its_own():
    with pytest.raises(checker.InputError, match="from 1 to 200,000 rows"):
        damage({"spectrum_file": "f"}, "Range (MPa),Cycles\n" + "5,1\n" * 3_000_001)


def test_a_spectrum_is_given_once():
    with pytest.raises(checker.InputError, match="given too"):
        damage({"spectrum_file": "f", **SPECTRUM}, "Range (MPa),Cycles\n120,20000\n")


@pytest.mark.parametrize("heading", ["LE11", "E11", "EPELX", "RF2", "Stress/10", "Stress x 0.1", "Stress [10 MPa]"])
def test_a_solvers_strain_or_a_scaled_stress_is_no_stress(heading):
    with pytest.raises(checker.InputError, match="the heading"):
        history(f"{heading}\n" + rows("{v}"))


def test_a_solvers_stress_is_one():
    assert history("S11\n" + rows("{v}")) == pytest.approx(damage(HISTORY))


def test_plain_strains_with_no_heading_are_no_stresses():
    with pytest.raises(checker.InputError, match="can hardly be in MPa"):
        history(rows("{v}e-6"))
