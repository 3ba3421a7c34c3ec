"""HTML to PDF/A-3b, with nothing fetched and nothing printed."""

from __future__ import annotations

import gc
import io
import re
import sys
import threading
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, Any

from checker.errors import InputError, Problem, quoted
from checker.render.report.fonts import FACES, font_faces, font_path
from checker.render.report.quiet import library_messages
from checker.render.report.tree import head_and_body

if TYPE_CHECKING:
    from checker.render.report.direct_rows import DirectRows

_INSTALL = (
    "Install it: `apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0` on Debian or Ubuntu, "
    "`dnf install pango` on Fedora, `brew install pango` on macOS, or `pacman -S mingw-w64-x86_64-pango` in MSYS2 on "
    "Windows. An .html report does not need it."
)
_VARIANT = "pdf/a-3b"
_NAMED_CHARACTERS = 8
_HAS_GARBAGE = threading.Event()


def require_weasyprint() -> None:
    if sys.modules.get("weasyprint"):
        return
    try:
        # Without Pango it prints advice before it raises.
        with library_messages(), redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            import weasyprint  # noqa: F401
    except (ImportError, OSError):
        raise InputError(Problem("a PDF needs the Pango library, which could not be loaded", _INSTALL)) from None


def pdf_from(
    html: str, attached: Mapping[str, bytes], issued: datetime, *, is_ours: bool = False
) -> tuple[bytes, tuple[str, ...]]:
    """The file, and a notice if some character has no glyph in any font: printed as it is, it would break PDF/A.

    `is_ours` says that no user wrote any of the markup, so that it means the same when it is read as XML.
    """
    require_weasyprint()
    data, lacking = _written(html, attached, issued, is_ours)
    if not lacking:
        return data, ()
    # Text that was cut off, as in a running title, may come into view once the rest has changed.
    for _ in range(8):
        data, more = _written(
            html.translate({ord(sign): f"[{_code(sign)}]" for sign in lacking}), attached, issued, is_ours
        )
        if more <= lacking:
            break
        lacking |= more
    named = ", ".join(f"{sign} ({_code(sign)})" for sign in sorted(lacking)[:_NAMED_CHARACTERS])
    rest = f" and {len(lacking) - _NAMED_CHARACTERS} more" if len(lacking) > _NAMED_CHARACTERS else ""
    notice = (
        f"No installed font has {named}{rest}, so the PDF prints the code of each in its place. "
        "Install a font that has them, such as Noto. The attachments keep the text as it was given."
    )
    return data, (notice,)


def _code(sign: str) -> str:
    return f"U+{ord(sign):04X}"


def _written(html: str, attached: Mapping[str, bytes], issued: datetime, is_ours: bool) -> tuple[bytes, set[str]]:
    from weasyprint import CSS, HTML, Attachment
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import FatalURLFetchingError

    from checker.render.report.direct_rows import DirectRows

    files = [
        Attachment(string=data, name=name, relationship="Data", created=issued, modified=issued)
        for name, data in attached.items()
    ]
    refused: list[str] = []
    fetcher, fonts = _fetcher(refused), FontConfiguration()

    def parsed(text: str) -> Any:
        head, body = head_and_body(text) if is_ours else (text, None)
        # With a base, a relative address reaches the fetcher and is refused, rather than dropped in silence.
        page = HTML(string=head, url_fetcher=fetcher, base_url="file:///")
        if body is not None:
            page.etree_element[-1] = body
        return page

    def laid_out(page: Any) -> Any:
        return page.render(stylesheets=[faces], font_config=fonts, pdf_variant=_VARIANT)

    def text_width(page_rules: str) -> float:
        blank = laid_out(parsed(f'<html id="text"><style>{page_rules}</style>'))
        left, _, right, _ = blank.pages[0].anchors["text"]
        return float(right - left)

    with library_messages() as records, _without_collection():
        try:
            faces = CSS(string=font_faces(), font_config=fonts, url_fetcher=fetcher)
            page, rows = parsed(html), DirectRows()
            rows.take_from(page.etree_element, text_width)
            if not rows.find_places(document := laid_out(page)):
                rows, document = DirectRows(), laid_out(parsed(html))
            data = document.write_pdf(pdf_variant=_VARIANT, attachments=files, finisher=partial(_finish, rows))
        except FatalURLFetchingError:
            address = quoted(refused[0].removeprefix("file:///")) if refused else "an address"
            mend = "Put a picture in the templates folder, and write src=\"{{ picture('logo.png') }}\"."
            raise InputError(Problem(f"a template names {address}, but a report fetches nothing", mend)) from None
    unknown = (record.getMessage() for record in records if ".notdef" in str(record.msg))
    return data, {chr(int(code, 16)) for message in unknown for code in re.findall(r"\(U\+([0-9A-F]+)\)", message)}


def _finish(rows: DirectRows, document: Any, pdf: Any) -> None:
    rows.draw(document, pdf)
    for item in pdf.objects:
        if "Interpolate" in getattr(item, "extra", ()):
            # WeasyPrint asks the reader to smooth every picture, which PDF/A forbids.
            item.extra["Interpolate"] = "false"
        # pydyf would pack each stream twice, at its slowest level: a quarter of a large log's report.
        if getattr(item, "compress", False) and all(isinstance(part, bytes | str) for part in item.stream):
            content = b"\n".join(part if isinstance(part, bytes) else part.encode() for part in item.stream)
            item.stream, item.compress = [zlib.compress(content, level=4)], False
            item.extra["Filter"] = "/FlateDecode"


@contextmanager
def _without_collection() -> Iterator[None]:
    """Layout makes millions of objects that all live to its end; looking for garbage among them is a sixth of it.

    Clearing them away waits for the next report, which a command never comes to.
    """
    was_enabled = gc.isenabled()
    if _HAS_GARBAGE.is_set():
        gc.collect()
    _HAS_GARBAGE.set()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():
            # Together these count everything as old, which is seldom looked through.
            gc.freeze()
            gc.unfreeze()
        if was_enabled:
            gc.enable()


def _fetcher(refused: list[str]) -> Any:
    from weasyprint.urls import URLFetcher

    fonts = {font_path(file).as_uri() for file in FACES}

    class OwnFilesOnly(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url not in fonts and not url.startswith("data:"):
                refused.append(url)
                raise ValueError("a report fetches nothing")
            return super().fetch(url, headers)

    return OwnFilesOnly(allowed_protocols={"data", "file"}, fail_on_errors=True)
