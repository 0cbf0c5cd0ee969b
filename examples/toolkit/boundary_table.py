"""Reads boundary points from a CSV file, as spreadsheets and people write them.

Whatever could be read in two ways is refused, with the line and the remedy.
"""

from __future__ import annotations

import codecs
import csv
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SUFFIXES = (".csv", ".tsv", ".txt")
_LAYOUTS = "id,x,y,z (a mesh point and its target) or x,y,z,dx,dy,dz (a place and how it moves)"

# Headings in lower case, without units or punctuation. The longer ones are ParaView's.
_HEADINGS = {
    "id": "id|pointids|vtkoriginalpointids",
    **{axis: f"{axis}|points{k}" for k, axis in enumerate("xyz")},
    **{f"d{axis}": f"d{axis}|displacement[{k}{axis}]" for k, axis in enumerate("xyz")},
}
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_IN_THOUSANDS = re.compile(r"[+-]?\d{1,3}([.,'\s]\d{3})+([.,]\d+)?")
_MAY_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


class TableError(ValueError):
    """The file cannot be read without guessing."""


@dataclass(frozen=True)
class _Cell:
    line: int
    column: str
    text: str

    def error(self, complaint: str) -> TableError:
        return TableError(f"line {self.line}, column {self.column}: '{self.text}' {complaint}")


def _decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    else:
        encoding = "utf-8-sig"
    # Numbers and headings are ASCII, so the code page of any other text does not matter.
    text = content.decode(encoding, errors="replace")
    if "\0" in text:
        raise TableError("this is not a text file: save it as CSV in UTF-8")
    return text


def _rows(lines: list[str], separator: str, start: int = 0) -> Iterator[tuple[int, list[str]]]:
    """The line number and fields of each row from lines[start] on, unless it is blank."""
    reader = csv.reader(lines[start:], delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            fields = [field.replace("\u2212", "-").strip() for field in row]
            if any(fields):
                yield start + reader.line_num, fields
    except csv.Error as error:
        raise TableError(f"line {start + reader.line_num}: {error}: check the quotes") from error


def _column(heading: str) -> str | None:
    bare = re.sub(r"\(.*\)|\[.*\]|[\W_]", "", heading.lower())
    return next((name for name, forms in _HEADINGS.items() if re.fullmatch(forms, bare)), None)


def _find_header(lines: list[str]) -> tuple[int, str, list[str | None]]:
    """The header's line number, the separator, and what each column holds."""
    for index, line in enumerate(lines[:100]):
        for separator in ",;\t| ":
            try:
                rows = list(_rows([line.lstrip("# ")], separator))
            except TableError:
                continue
            headings = [field for _, fields in rows for field in fields]
            while headings and not headings[-1]:
                headings.pop()
            columns = [_column(heading) for heading in headings]
            if "x" in columns and "y" in columns:
                return index + 1, separator, columns
    raise TableError(f"no line names the columns: begin the file with {_LAYOUTS}")


def _check_columns(line: int, columns: list[str | None]) -> None:
    named = [name for name in columns if name]
    for name in named:
        if named.count(name) > 1:
            raise TableError(f"line {line}: two columns stand for {name}: remove one")
    moves = {name for name in named if name.startswith("d")}
    needed = {"dx", "dy", "dz"} if "z" in named else {"dx", "dy"}
    if moves and not moves >= needed:
        raise TableError(f"line {line}: column {min(needed - moves)} is missing: add it")
    if moves and "id" in named:
        raise TableError(
            f"line {line}: with both ids and displacements, x,y,z could be the old places or the"
            f" new: use {_LAYOUTS}"
        )


def _cells(lines: list[str]) -> Iterator[_Cell]:
    header, separator, columns = _find_header(lines)
    _check_columns(header, columns)
    for line, fields in _rows(lines, separator, header):
        if fields[0].startswith(("#", "```")) and len(fields) < len(columns):
            continue  # a comment; a full row could be data, such as a spreadsheet's #REF!
        if not re.search(r"\d", "".join(fields)):
            raise TableError(f"line {line} has no numbers: remove rows of units or remarks")
        # A row that fits the header only by chance would put its numbers in the wrong columns.
        if len(fields) < len(columns) or any(fields[len(columns):]):
            raise TableError(
                f"line {line} has {len(fields)} fields, but line {header} names {len(columns)}:"
                " give each column a name and a value, and write decimals with a point"
            )
        yield from (_Cell(line, name, text) for name, text in zip(columns, fields) if name)


def _number(cell: _Cell) -> float:
    if not cell.text:
        raise TableError(f"line {cell.line}, column {cell.column} is empty: give it a number")
    if _IN_THOUSANDS.fullmatch(cell.text) and not _NUMBER.fullmatch(cell.text):
        raise cell.error("has a mark for thousands: write the number without it")
    value = float(cell.text.replace(",", ".")) if _NUMBER.fullmatch(cell.text) else math.nan
    if not math.isfinite(value):
        raise cell.error("is not a plain number such as -1.5 or 2e-3: correct or remove the line")
    if cell.column == "id" and not (value.is_integer() and 0 <= value < 2**53):
        raise cell.error("is not a point id: ids are whole numbers from 0")
    return value


def _check_decimal_marks(cells: list[_Cell]) -> None:
    """Refuses a file in which a comma or a point may mark thousands."""
    commas = [cell for cell in cells if "," in cell.text]
    point = next((cell for cell in cells if "." in cell.text), None)
    if commas and point:
        raise commas[0].error(
            f"has a comma, but '{point.text}' on line {point.line} has a point:"
            " use one decimal mark, and none for thousands"
        )
    ids = [cell for cell in cells if cell.column == "id"]
    doubtful = commas if all(_MAY_BE_THOUSANDS.fullmatch(cell.text) for cell in commas) else []
    if any(cell.text.isdigit() for cell in ids):
        doubtful += [cell for cell in ids if _MAY_BE_THOUSANDS.fullmatch(cell.text)]
    if doubtful:
        raise doubtful[0].error(
            "may be a decimal or in thousands: use a decimal point, and no mark for thousands"
        )


def read(path: Path) -> dict[str, list[float]]:
    """The columns among id, x, y, z, dx, dy and dz that the file has; x and y always.

    Raises TableError.
    """
    text = _decode(path.read_bytes())
    if not text.strip():
        raise TableError("the file is empty")
    cells = list(_cells([line.strip(" ") for line in re.split(r"\r\n|\r|\n", text)]))
    if not cells:
        raise TableError("there are no rows below the column names")
    columns: dict[str, list[float]] = {}
    for cell in cells:
        columns.setdefault(cell.column, []).append(_number(cell))
    _check_decimal_marks(cells)
    return columns
