"""Rewrites a VTK XML file with its arrays inline, in place of appended after the XML.

ParaView 5.11 cannot read appended arrays with Expat 2.6, or with Debian 12's Expat from
2.5.0-1+deb12u2 on. Inline arrays hold the same bytes, and every version reads them.
"""

from __future__ import annotations

import base64
import re
import xml.etree.ElementTree as xml
from pathlib import Path

SUFFIXES = (".vtu", ".vtp", ".vts", ".vtr", ".vti")
_APPENDED = re.compile(rb"<AppendedData\s+encoding=[\"'](\w+)[\"']\s*>\s*_")


def _encoded(raw: memoryview, file: xml.Element) -> bytes:
    """The array at the start of `raw` in base64. Its header says how long it is."""
    width = 8 if file.get("header_type") == "UInt64" else 4
    big_endian = file.get("byte_order") == "BigEndian"

    def word(k: int) -> int:
        if (k + 1) * width > len(raw):
            raise ValueError("the file is cut short")
        return int.from_bytes(raw[k * width:(k + 1) * width], "big" if big_endian else "little")

    if not file.get("compressor"):
        header, end = 0, width + word(0)
    else:  # the number of blocks, two sizes, and each block's length; encoded apart from the blocks
        header = (3 + word(0)) * width
        end = header + sum(word(3 + k) for k in range(word(0)))
    if end > len(raw):
        raise ValueError("the file is cut short")
    return base64.b64encode(raw[:header]) + base64.b64encode(raw[header:end])


def rewrite(source: Path, copy: Path) -> bool:
    """Writes the copy, unless the file has no appended arrays. Raises ValueError if damaged."""
    content = source.read_bytes()
    found = _APPENDED.search(content)
    if not found:
        return False
    try:
        file = xml.fromstring(content[:found.start()] + b"</VTKFile>")
    except xml.ParseError as error:
        raise ValueError(f"its XML is damaged: {error}") from error
    last = content.rfind(b"</AppendedData>")
    if last < 0:
        raise ValueError("the file is cut short")
    appended = memoryview(content)[found.end():last]
    arrays = [(element, int(element.attrib.pop("offset", "")))
              for element in file.iter() if element.get("format") == "appended"]
    starts = sorted({start for _, start in arrays})
    ends = dict(zip(starts, [*starts[1:], len(appended)]))
    for element, start in arrays:
        part = appended[start:ends[start]]
        element.set("format", "binary")
        element.text = str(_encoded(part, file) if found[1] == b"raw" else part, "ascii")
    xml.ElementTree(file).write(copy, encoding="utf-8")
    return True
