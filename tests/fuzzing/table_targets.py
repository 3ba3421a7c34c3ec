"""Histories, spectra, laws of scatter, and a user's own tables of materials and of limits."""

import functools
import math
import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np

import checker
from checker.errors import BadValue
from checker.job.laws import parse_law
from checker.read.series.history import read_series
from checker.rules.registry import installed
from checker.units.table import parse_unit
from fuzzing.sampling import checked, printed

DETAIL = {"id": "1", "kind": "fatigue_detail", "thickness": "20 mm", "detail": "butt_both_sides"}
MATERIALS = b"""title: Works standard
materials:
  - name: WS 300
    also: [W3]
    grades: [A, B]
    after: [+N]
    family: ferritic
    source: Table 3
    temperatures: [-20 degC, 50 degC]
    max_thickness: 40 mm
    properties:
      yield_strength: {up_to: {16 mm: 300 MPa, 40 mm: 290 MPa}}
      elastic_modulus: {at: {20 degC: 210 GPa, 200 degC: 190 GPa}}
      tensile_strength: 430 MPa
"""
LIMITS = b"""flaw | on | when | limit | clause | mark
class A | any size | | not permitted | 5.1 | checked
class B, class C, class C near a face | any size | distance_to_end < 2*L | not permitted | 5.4 | checked
class B, class C near a face | grouped length | | 20 mm [3/4 in] | 5.2 | checked
class C | grouped length | | min(1 1/2 in, 3*L) | 5.3 | checked
class D | any size | | no limit | 5.1 | checked
"""
ECHOES = b"""Weld,Ind. No.,Position (mm),Length (mm),Depth (mm),indication_rating,probe_angle
W1,1,100,15,10,2,70
W1,2,125,10,3,4,70
"""


def _component(keys, beside=None):
    return checker.Source("c.yaml", repr({"name": "x", **keys}).encode(), beside=beside or {})


def histories(data):
    """The first byte picks the column."""
    column = (None, "2", "stress")[data[0] % 3] if data else None
    with suppress(checker.InputError):
        values = read_series(checker.Source("fuzz.txt", data[1:]), parse_unit("MPa"), [], column, "column")
        assert len(values)
        assert np.isfinite(values).all()


def spectra(data):
    checked(data, _component({"features": [{**DETAIL, "spectrum_file": "s.csv"}]}, {"s.csv": data}), "weld-fatigue")


def laws(data):
    fields = installed().fields["weld_flaw"]
    for name in ("membrane_stress", "temperature", "required_cycles"):
        with suppress(BadValue):
            law = parse_law(data.decode(errors="replace"), fields[name])
            assert all(map(math.isfinite, law.parameters.values()))
            law.text(fields[name].unit, "us")


@functools.cache
def _library():
    folder = tempfile.TemporaryDirectory()
    Path(folder.name, "materials").mkdir()
    return folder


def materials(data):
    Path(_library().name, "materials", "own.yaml").write_bytes(data)
    detail = {**DETAIL, "base_material": "WS 300 A", "stress_range": "50 MPa", "cycles": 1000}
    with suppress(checker.InputError):
        checker.list_materials("WS 300", library=_library().name)
        printed(checker.check(_component({"features": [detail]}), "weld-fatigue", library=_library().name))


def limit_tables(data):
    table = {"aws_d1_1_lengths": {"source": "s", "rows": data.decode(errors="replace")}}
    ruleset = {"name": "r", "version": 1, "extends": "weld-repair-aws-static", "tables": table}
    weld = {"thickness": "20 mm", "weld_length": "500 mm", "loading": "static", "inspection_method": "ultrasonic"}
    checked(data, _component({"defaults": {"weld_flaw": weld}}), ruleset, [checker.Source("log.csv", ECHOES)])


SEEDS = {
    histories: lambda: [
        b"\x00# passage\nstress [MPa]\n17.5\n-12.9\n\n1e2\n",
        b"\x01Logger 7\nt;S1;S2\ns;MPa;MPa\n0,0;1,5;3\n0,1;-20,5;4\n0,2;9;1\n",
        b'\x02time,stress (MPa)\r\n"12:00:01",4\r\n"12:00:02",-40.5\r\n',
    ],
    spectra: lambda: [
        b"Blocks\nNo.,range (MPa),cycles,note\n1,120,2e4,lift\n2,80,200000,\nTotal,,220000\n",
        b"range;cycles\nksi;-\n12,5;1 000\n8 MPa;5e6\n",
    ],
    laws: lambda: [
        b"normal(150 MPa, 15 MPa)",
        b"weibull(scale=150, shape=4, location=2)",
        "uniform(-20 °C, 50 degF)".encode(),
        b"lognormal(mean=1e5, deviation=2e4)",
    ],
    materials: lambda: [MATERIALS],
    limit_tables: lambda: [LIMITS],
}
