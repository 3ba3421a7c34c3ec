"""Revisions: what changed between two reports."""

import pytest

import checker
from logs.jobs import FLAWS, as_csv, checked
from parts import PLUGIN, SIZE, check, part

OLD = [
    part("same", size="25.4 mm"),
    part("mended", size="12 mm"),
    part("dropped", size="30 mm"),
    part("fine", size="1 mm"),
]
NEW = [part("added", size="1 mm"), part("mended", size="9 mm", grade="low"), part("same", size="1 in")]


@pytest.fixture(scope="module")
def earlier(keys):
    return checker.Source("old.pdf", checker.render_report(check(OLD, revision="A"), key=keys["prepared"][0]).data)


def test_changed_inputs_changed_verdicts_and_vanished_failures(earlier):
    revision = checker.diff(earlier, check(NEW, [{**SIZE, "params": {"limit": "11 mm"}}], revision="B"))
    assert set(revision.changed_inputs) == {
        ("component", "revision", "A", "B"),
        ("mended", "size", "12 mm", "9 mm"),
        ("mended", "grade", "absent", "low"),
        ("dropped", "part", "present", "absent"),
        ("fine", "part", "present", "absent"),
        ("added", "part", "absent", "present"),
        ("ruleset", "checks.size.params.limit", "absent", "11 mm"),
    }
    assert set(revision.changed_verdicts) == {("mended", "size", "fail", "pass"), ("added", "size", "absent", "pass")}
    assert revision.vanished_failures == (("dropped", "size", "fail", "absent"),)


def test_a_change_in_the_ninth_digit_is_shown_and_a_new_order_is_none(earlier):
    assert checker.diff(earlier, check(OLD[::-1], revision="A"))[4:7] == ((), (), ())
    nudged = check([{**OLD[0], "size": "25.4000001 mm"}, *OLD[1:]], revision="A")
    assert checker.diff(earlier, nudged).changed_inputs == (("same", "size", "25.4 mm", "25.4000001 mm"),)


def test_another_spelling_of_a_choice_is_no_change():
    def graded(grade):
        return check([part("A", size="1 mm", grade=grade)])

    old = checker.render_report(graded("LOW")).data
    assert checker.diff(old, graded("low")).changed_inputs == ()
    assert checker.diff(old, graded("High")).changed_inputs == (("A", "grade", "low", "high"),)


def test_a_word_that_is_not_known_differs_from_none():
    known, unknown = (
        checked("flaws", as_csv([FLAWS[0], [*FLAWS[1][:2], word, *FLAWS[1][3:]]])) for word in ("LF", "Q")
    )
    untyped = checked("flaws", as_csv([[*row[:2], *row[3:]] for row in FLAWS[:2]]))
    old = checker.render_report(unknown).data
    assert checker.diff(old, known).changed_inputs == (("1 of W1", "flaw_type", "not known", "lack_of_fusion"),)
    assert checker.diff(old, untyped).changed_inputs == (("1 of W1", "flaw_type", "not known", "absent"),)


def test_without_the_plugin_it_says_what_it_could_not_compare(earlier):
    assert "were not compared" in checker.diff(earlier, earlier).notices[0]
    assert checker.diff(earlier, earlier, plugins=[PLUGIN]).notices == ()


def test_an_altered_report_is_refused(earlier):
    with pytest.raises(checker.InputError, match="altered"):
        checker.diff(checker.Source("old.pdf", earlier.data + b"\n%"), check(NEW))


def test_a_change_in_which_ids_a_check_applies_to(earlier):
    narrowed = check(OLD, [{**SIZE, "applies_to": {"id": ["same"]}}], revision="A")
    assert checker.diff(earlier, narrowed).changed_inputs == (
        ("ruleset", "checks.size.applies_to.id", "absent", "same"),
    )
