"""An inspector's log: what its rows mean, what the inspector decided, and each weld's life from film to film."""

from functools import partial

from checker.sdk import Alarms, Entries, Examinations, LogReading
from checker_welds.log import alarms, fields, impossible, inspectors_result, layouts, passed_over
from checker_welds.log.history import overview
from checker_welds.log.life import Life
from checker_welds.log.names import first_names
from checker_welds.log.remarks import NOTE, Remarks


def settle(entries: Entries) -> Examinations:
    remarks, is_open = Remarks(entries), passed_over.said_to_be_open(entries)
    layouts.infer_all(entries, remarks.clock())
    impossible.doubt_all(entries)
    passed_over.doubt_the_buried(entries, is_open)
    results = remarks.with_rejections(inspectors_result.read(entries))
    life = Life(entries, results, remarks.incomplete(results), remarks.methods())
    passed_over.doubt_misalignment(entries, life.weld)
    passed_over.doubt_second_names(entries)
    life.doubt_second_logs()
    life.refuse_contradictions()
    examined_again = life.examined_again()
    inspectors_result.honour(entries, results, examined_again)
    remarks.doubt(life, examined_again)
    return Examinations(life.names, life.ids, life.stage, life.replaced, partial(overview, life))


READING = LogReading(
    settle,
    fields.Logged,
    fields.Notes,
    fields.Options,
    beside_nothing=("inspection_method", "probe_angle", "flaw_start", "flaw_end", "flaw_length"),
    open_choices=("flaw_type", "probe_angle"),
    weak_headers=fields.WEAK_HEADERS,
    continued=first_names,
    alarms=Alarms(NOTE, alarms.under),
    ranges={"flaw_start": "flaw_end"},
)
