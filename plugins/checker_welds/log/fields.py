"""What a log may say beside the fields that the rules read."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker.sdk import Inputs, Params, choice, flag, quantity, text
from checker_welds.flaw import Appearance, Echo, Flaw, Pipe, Weld
from checker_welds.flaw_types import spelt
from checker_welds.fracture.stresses import Stressed
from checker_welds.repair.imperfection import Inspection

_END = spelt(
    "Stop, Scan Stop, Scan End, Stop Position, End Position, Position End, Flaw End, Defect End, Indication End,"
    "Flaw Stop, Defect Stop, Indication Stop"
)
_CLOCK = spelt(
    "Clock, O'clock, Clock pos., O'clock position, Position (clock), Position (o'clock), Location (clock),"
    "Location (o'clock), Start (clock), Start (o'clock), From (clock), Clock start, Uhrposition, Uhrlage"
)
_CLOCK_END = spelt("Stop (clock), Stop (o'clock), End (clock), End (o'clock), To (clock), Clock stop")
_SIZE = [
    f"{od} x {wall}" for od in spelt("OD, Pipe OD, Dia, Diameter") for wall in spelt("WT, Thk, Wall, Thickness, t")
]
_RESULT = spelt(
    "Result, Results, Evaluation, Disposition, Acc/Rej, Accept/Reject, Accepted/Rejected, A/R, Pass/Fail, Verdict,"
    "Test result, Inspection result, Final result, RT result, UT result, NDT result, Inspector's result, Sentence,"
    "Decision, Outcome, Judgement, Judgment, Conclusion, Acc or Rej, Accept or Reject, Eval., Code result,"
    "Final disposition, Result (Acc/Rej), Result (A/R),"
    "Ergebnis, Bewertung, Résultat, Resultado, Результат, Оценка, Заключение"
)
_WELDER = spelt(
    "Welders, Welder ID, Welder IDs, Welder No., Welder stamp, Welder stencil, Stencil, Welder name, Root welder,"
    "Cap welder, Welder root, Welder cap, Welder 1, Welder 2, Schweißer, Soudeur, Soldador, Сварщик, Клеймо"
)
WEAK_HEADERS = {
    "flaw_type": spelt("Defect, Defects, Discontinuity, Imperfection"),
    "flaw_start": spelt("Location, Lx, Position, From, Begin, X1"),
    "flaw_end": spelt("End, To, Ende, Finish, X2"),
}


class Logged(Flaw, Weld, Pipe):
    flaw_end = quantity("e", "mm", "position along the weld of the flaw's far end, for its length", headers=_END)
    depth_to_bottom = quantity(
        "p_b",
        "mm",
        "from the scanned surface to the flaw's far edge",
        at_least=0,
        headers=spelt("Depth bottom, Bottom depth"),
    )
    depth_to_centre = quantity(
        "p_m",
        "mm",
        "from the scanned surface to the flaw's middle",
        at_least=0,
        headers=spelt("Depth to center, Centre depth, Center depth"),
    )
    surface_breaking = Appearance.surface_breaking
    flaw_width = Appearance.flaw_width
    thinner_than_wall = Appearance.thinner_than_wall
    echo_db = Echo.echo_db
    indication_rating = Echo.indication_rating
    probe_angle = Echo.probe_angle
    inspection_method = Inspection.inspection_method
    high_low = Inspection.high_low
    misalignment = Stressed.misalignment


class Notes(Inputs, kind="weld_flaw"):
    clock_position = text("where the flaw starts, as 3:00, or where it lies, as 3:00-3:30", headers=_CLOCK)
    clock_end = text("where the flaw ends, by the clock", headers=_CLOCK_END)
    od_x_wt = text("outside diameter and wall thickness, as 610 x 12.7 mm", headers=[*_SIZE, "OD/WT", "OD × WT"])
    pipe_size = text(
        "the pipe's size, held against the weld's length",
        headers=spelt("NPS, Nominal size, Pipe dia, Pipe diameter, Diameter, Dia, Ø, Durchmesser"),
    )
    pipe_dn = text("the pipe's nominal diameter, held against the weld's length", headers=("DN",))
    inspector_result = text("accepted, rejected or reshoot", headers=_RESULT)
    inspection_status = text(
        "may hold the inspector's result; other words mean nothing",
        headers=spelt("Status, Weld status, Acceptance, Assessment, Interpretation"),
    )
    marked_accepted = text("a tick for accepted", headers=spelt("Acc, Accept, Accepted, Acceptable"))
    marked_rejected = text(
        "a tick for rejected", headers=spelt("Rej, Reject, Rejected, Repair required, Repair needed")
    )
    marked_reshoot = text("a tick for a reshoot", headers=spelt("Reshoot, Retake"))
    repair_number = text(
        "the repair after which this was examined, as R1", headers=spelt("Repair, Repair No., Repair #, Repair stage")
    )
    film_position = text(
        "the part of the weld that was examined, as 0-1",
        headers=spelt("Film, Film No., Film location, Film interval, Interval, View, Segment"),
    )
    unread_cells = text("what a row's other columns say that may bear on its weld; the reader fills it")
    welder = text("who made the weld; several are set apart by / or commas", headers=_WELDER)


class Options(Params):
    depth_to = choice(
        "the point of a flaw to which the log's depths run",
        ("top", "centre", "bottom"),
        spellings={"centre": ("center", "middle")},
    )
    reexamination = flag("the log examines welds of another log again, after their repair")


def each_distinct(texts: NDArray[Any], read: Callable[[str], Any], lacking: Any, dtype: Any = float) -> NDArray[Any]:
    """A long log has few distinct words. `lacking` stands where there is none."""
    if texts.strides == (0,) and len(texts) > 1:
        return each_distinct(texts[:1], read, lacking, dtype).repeat(len(texts))
    listed = texts.tolist()
    known = {each: lacking if each is None else read(each) for each in set(listed)}
    if len(known) == 1 and dtype is not object:
        return np.full(len(listed), known[listed[0]], dtype=dtype)
    return np.fromiter(map(known.__getitem__, listed), dtype, len(listed))


def is_blank(note: str) -> bool:
    return note.casefold().strip("-–—_ ") in ("", "/", "n/a")
