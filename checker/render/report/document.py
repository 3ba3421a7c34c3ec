"""Any document in the report's style, as HTML or as PDF/A-3b."""

from __future__ import annotations

import os
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, Literal

from checker.errors import InputError, Problem, quoted
from checker.render.report.pdf import pdf_from
from checker.render.report.templating import Templates, standard_templates

Form = Literal["pdf", "html"]


def document(
    template_name: str,
    context: Mapping[str, Any],
    form: Form,
    *,
    templates: Templates | None = None,
    attached: Mapping[str, bytes] | None = None,
) -> tuple[bytes, tuple[str, ...]]:
    """The file, and notices for the user. The template extends base.html, and `context` holds at least its `title`.

    `attached` goes inside a PDF.
    """
    templates, issued = templates or standard_templates(), time_of_issue()
    html = templates.render(template_name, {**context, "form": form, "issued": issued})
    if form == "html":
        return html.encode(), tuple(templates.notices())
    is_ours = not any(name.lower().endswith(".html") for name in templates.own)
    data, notices = pdf_from(html, attached or {}, issued, is_ours=is_ours)
    return data, (*templates.notices(), *notices)


def time_of_issue() -> datetime:
    """Now, unless SOURCE_DATE_EPOCH fixes it so that the same input gives the same bytes."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return datetime.now(UTC).replace(microsecond=0) if epoch is None else datetime.fromtimestamp(int(epoch), UTC)
    except (ValueError, OverflowError, OSError):
        mend = "Set it to whole seconds since 1970, or unset it."
        raise InputError(Problem(f"{quoted(epoch or '')} is not a time", mend, field="SOURCE_DATE_EPOCH")) from None
