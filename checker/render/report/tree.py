"""The body of a page as a tree, by the XML parser, which is some twenty times quicker than WeasyPrint's own."""

from __future__ import annotations

import re
from html import unescape
from xml.etree.ElementTree import Element, ParseError, SubElement, fromstring


def head_and_body(html: str) -> tuple[str, Element | None]:
    """If a tag is left open, say, the whole page is given back as it is, with no tree."""
    head, start, rest = html.partition("<body>")
    text = re.sub(r"<(?:br|wbr|col|img)\b[^>]*(?<!/)(?=>)", r"\g<0>/", start + rest.rpartition("</html>")[0])
    try:
        body = fromstring(re.sub(r"&(?:nbsp|ensp|emsp);", lambda name: unescape(name[0]), text))
    except ParseError:
        return html, None
    for table in body.iter("table"):
        if rows := table.findall("tr"):
            table[:] = [part for part in table if part.tag != "tr"]
            SubElement(table, "tbody").extend(rows)
    return head, body
