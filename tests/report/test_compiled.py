"""The standard templates are compiled once."""

import sys

from checker.render.report.compiled import CompiledTemplates
from checker.render.report.templating import Templates


def test_only_our_templates_are_kept_compiled_and_a_changed_one_is_compiled_again(tmp_path, monkeypatch):
    (tmp_path / "__pycache__").mkdir()
    (tmp_path / "settings.py").write_text("")
    (tmp_path / "own.html").write_text("own")
    monkeypatch.setattr(sys, "pycache_prefix", None)
    cache = CompiledTemplates(str(tmp_path / "settings.py"))
    monkeypatch.setattr("checker.render.report.templating.CompiledTemplates", lambda _: cache)
    with monkeypatch.context() as writing:
        writing.setattr(sys, "dont_write_bytecode", False)
        for text in ("first", "second", "second"):
            assert Templates(more={"page.html": text}).render("page.html", {}) == text
        assert Templates(tmp_path).render("own.html", {}) == "own"
    assert len(list((tmp_path / "__pycache__").iterdir())) == 1
