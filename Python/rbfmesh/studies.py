"""A solver's case for each row of a table of a design's values."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import os
import pickle
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from . import _picture
from ._arrays import Floats, PathLike, Progress, as_path
from ._saving import Saving
from .design import Design
from .errors import Error, InvalidInput, MeshWarning, WriteError
from .result import write_judged

Summary = dict[str, Any]

_SUMMARY, _PICTURE, _JOURNAL = "summary.csv", "designs.svg", ".finished.jsonl"
_FIGURES = ("worst_shape_preservation", "worst_scaled_jacobian", "inverted_cells",
            "non_orthogonality", "skewness", "seconds")
_REMARKS = "failed_checks", "message", "warnings"


class _Row(NamedTuple):
    name: str
    values: Floats
    fault: str


def _name_fault(name: str, earlier: set[str]) -> str:
    if name.startswith(".") or set(name) & set("/\\") or len(name.encode()) > 200:
        return "A name must be short, with no slash and no point at its start."
    if name.casefold() in earlier:
        return "An earlier row, or a file of the study's own, has that name."
    return ""


def _named(rows: list[tuple[str, Floats, str]]) -> list[_Row]:
    """Rows with no name go by their number."""
    named, earlier = [], {_SUMMARY, _PICTURE}
    for number, (name, values, fault) in enumerate(rows, 1):
        name = name or f"{number:0{len(str(len(rows)))}}"
        named.append(_Row(name, values, _name_fault(name, earlier) or fault))
        earlier.add(name.casefold())
    return named


def _as_text(value: object) -> object:
    """A spreadsheet would run text that starts so."""
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value


def _replace(path: Path, content: str) -> None:
    staged = path.with_name(f".{path.name}.new")
    staged.unlink(missing_ok=True)
    staged.write_text(content, encoding="utf-8", newline="")
    staged.replace(path)


class _Study:
    def __init__(
        self, design: Design, table: PathLike, folder: PathLike, format: str | None, overwrite: bool
    ) -> None:
        self.design, self.folder = design, Path(os.fsdecode(as_path(folder)))
        self.columns, self.places, rows = design._design.read_rows(as_path(table))
        self.rows = _named(rows)
        for column in set(self.columns) & {"name", "status", *_FIGURES, *_REMARKS}:
            raise InvalidInput(f"A study's summary has a column '{column}' of its own. Give that "
                               "motion another name.")
        self.source = Path(design.mesh.info.get("path") or "/mesh.msh")
        self.saving = Saving(folder, format, overwrite, inputs=(table,))
        is_own = (format or design.mesh.format).lower() == design.mesh.format.lower()
        self.is_case = design.mesh.format == "OpenFOAM" and is_own
        ending = ".vtu" if str(format).lower() == "vtu" else ".msh"
        self.name = self.source.name if is_own else self.source.stem + ending
        summary = self.folder / _SUMMARY
        if not overwrite and Path(os.fsdecode(table)).resolve() == summary.resolve():
            raise WriteError(f"{summary} cannot be written: it is the study's own table. Choose "
                             "another folder, or set Overwrite (--overwrite).")
        if self.is_case and self.folder.resolve().is_relative_to(self.source.resolve()):
            raise InvalidInput("A study's folder must be outside the case, which each row copies.")
        self.job = hashlib.sha256(pickle.dumps(design.mesh._handle) + design._design.text())
        self.job.update(os.fsencode(format or ""))

    def key(self, row: _Row) -> str:
        digest = self.job.copy()
        digest.update(row.values.tobytes())
        return digest.hexdigest()

    def output(self, row: _Row) -> Path:
        return self.folder / row.name / ("" if self.is_case else self.name)

    def finished(self) -> dict[str, Summary]:
        """By name. A run that was killed may have left half a line."""
        found, journal = {}, self.folder / _JOURNAL
        for line in journal.read_bytes().splitlines() if journal.is_file() else []:
            try:
                entry = json.loads(line)
                found[entry["name"]] = entry
            except (ValueError, TypeError, KeyError):
                continue
        return found

    def recall(self, row: _Row, entry: Summary) -> Summary | None:
        """What the journal has of a row, if that is still its result."""
        if row.fault or entry.get("key") != self.key(row) or not self.output(row).exists():
            return None
        return dict(entry["summary"]) | self.values_of(row)

    def values_of(self, row: _Row) -> Summary:
        return dict(zip(self.columns, row.values[self.places].tolist()))

    def note(self, entry: Summary) -> None:
        flags = os.O_WRONLY | os.O_APPEND | os.O_CREAT | os.O_NOFOLLOW
        with open(os.open(self.folder / _JOURNAL, flags, 0o666), "w", encoding="ascii") as journal:
            journal.write("\n" + json.dumps(entry))

    def run(self, row: _Row, progress: Progress) -> Summary:
        summary: Summary = {"name": row.name, "status": "Error"}
        if row.fault:
            return summary | {"message": row.fault}
        summary |= self.values_of(row)
        try:
            output = self.output(row)
            if output.is_symlink() or (self.folder / row.name).is_symlink():
                raise WriteError(f"{output} is a link, which could lead out of the study's folder.")
            if self.source.resolve().is_relative_to(output.resolve()):
                raise WriteError(f"{output} holds the study's own mesh. Give the row another name.")
            result = self.design._run(row.values, progress)
            self.note({"name": row.name})  # what was there is about to go
            report = write_judged(result, replace(self.saving, path=output), progress)
        except Error as error:
            return summary | {"message": str(error)}
        summary |= {key: report[key] for key in ("status", *_FIGURES, "message") if key in report}
        summary["failed_checks"] = " ".join(report["failed_checks"])
        summary["warnings"] = " ".join(report["warnings"])
        self.note({"name": row.name, "key": self.key(row), "summary": summary})
        return summary

    def summarize(self, done: list[Summary]) -> None:
        figures = [key for key in _FIGURES if any(key in summary for summary in done)]
        columns = ["name", "status", *self.columns, *figures, *_REMARKS]
        text = io.StringIO()
        csv.writer(text).writerows(
            map(_as_text, line)
            for line in [columns, *([row.get(key, "") for key in columns] for row in done)]
        )
        _replace(self.folder / _SUMMARY, text.getvalue())

    def draw(self, done: list[Summary]) -> None:
        design = self.design
        panels = [
            _picture.Panel(row.name, summary["status"],
                           None if summary["status"] == "Error" else row.values)
            for row, summary in zip(self.rows, done)
        ]
        simplices = design.mesh._handle.simplices_among(design.ids)
        rest = design.mesh.points[design.ids]
        _replace(self.folder / _PICTURE,
                 _picture.draw(rest, simplices, design._job.targets, panels))


def _of_row(progress: Progress, row: _Row, number: int, rows: int) -> Progress:
    def tell(stage: str, fraction: float) -> object:
        return progress and progress(f"{row.name}: {stage}", (number + fraction) / rows)
    return tell


def study(
    design: Design, table: PathLike, folder: PathLike, *, format: str | None = None,
    overwrite: bool = False, progress: Progress = None,
) -> list[Summary]:
    """Morphs the mesh for each row of a CSV file, and writes it to `folder`/NAME.

    The table has a column for each value that it sets, and perhaps one called name. Returns the
    rows of `folder`/summary.csv. A row that fails has the status Error, and the rest go on. Rows
    that an earlier run finished with the same mesh, design and values are not done again.
    `format` and `overwrite` are as for `Mesh.write`.
    """
    work = _Study(design, table, folder, format, overwrite)
    done: list[Summary] = []
    try:
        work.folder.mkdir(parents=True, exist_ok=True)
        finished = work.finished()
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", MeshWarning)  # the summary has them
                for number, row in enumerate(work.rows):
                    summary = work.recall(row, finished.get(row.name, {}))
                    tell = _of_row(progress, row, number, len(work.rows))
                    done.append(summary or work.run(row, tell))
                    if not summary:
                        work.summarize(done)
        finally:
            work.summarize(done)
        work.draw(done)
    except OSError as error:
        if error.errno is None:
            raise
        raise WriteError(f"{work.folder} cannot be written: {error.strerror}.") from None
    return done
