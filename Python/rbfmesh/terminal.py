"""What the command shows: a progress bar, and reports in a few lines."""

from __future__ import annotations

import contextlib
import math
import os
import signal
import sys
import threading
from collections.abc import Iterator
from typing import Any

_BAR_WIDTH = 30


class ProgressBar:
    """Draws on standard error, if that is a terminal, and leaves nothing behind."""

    def __init__(self) -> None:
        self._shown = sys.stderr.isatty()
        self._done = 0.0

    def __call__(self, stage: str, fraction: float) -> None:
        # Each step of a job counts from 0.
        self._done = min(max(self._done, fraction), 1)
        filled = round(self._done * _BAR_WIDTH)
        self._draw(f"[{'#' * filled:{_BAR_WIDTH}}] {self._done:4.0%} {stage}")

    def __enter__(self) -> ProgressBar:
        return self

    def __exit__(self, *_: object) -> None:
        self._draw("")

    def _draw(self, line: str) -> None:
        if self._shown:
            print(f"\r{line}\x1b[K", end="", file=sys.stderr, flush=True)


@contextlib.contextmanager
def interrupted_by(*numbers: int) -> Iterator[None]:
    """Has signals that would kill the process raise KeyboardInterrupt(number), so it tidies up."""
    def interrupt(number: int, _: object) -> None:
        raise KeyboardInterrupt(number)

    is_main = threading.current_thread() is threading.main_thread()
    deadly = [n for n in numbers if is_main and signal.getsignal(n) == signal.SIG_DFL]
    for number in deadly:
        signal.signal(number, interrupt)
    try:
        yield
    finally:
        for number in deadly:
            signal.signal(number, signal.SIG_DFL)


def _vector(values: list[float]) -> str:
    return "(" + ", ".join(f"{value:.6g}" for value in values) + ")"


def _describe_transform(rows: list[list[float]]) -> str:
    cosine = (rows[0][0] + rows[1][1] + rows[2][2] - 1) / 2
    if cosine > 1 - 1e-12:
        size = max(abs(row[3]) for row in rows[:3])
        return "shifted by " + _vector([r[3] if abs(r[3]) > 1e-9 * size else 0 for r in rows[:3]])
    return f"turned by {math.degrees(math.acos(max(cosine, -1))):.6g} degrees"


def describe_file(file: dict[str, Any]) -> Iterator[str]:
    cells = ", ".join(f"{count:,} {name}" for name, count in file["cell_types"].items())
    yield f"{file['format']} mesh: {file['points']:,} points; {cells}"
    yield "Bounds: " + " to ".join(map(_vector, file["bounds"]))
    width = max([len(row["name"]) for row in file["patches"] + file["regions"]] + [6])
    if file["patches"]:
        yield f"\n{'Patch':{width}}  {'Type':8} {'Points':>9} {'Faces':>9}"
    else:
        yield "\nThe file names no patch. Give --patch a PatchId: 0, 1, ..."
    for row in file["patches"]:
        faces = f"{row['faces']:,}" if row["faces"] else "-"
        yield f"{row['name']:{width}}  {row['type']:8} {row['points']:9,} {faces:>9}"
    if file["regions"]:
        yield f"\n{'Region':{width}}  {'Cells':>18}"
    for row in file["regions"]:
        yield f"{row['name']:{width}}  {row['cells']:18,}"
    for k, pair in enumerate(file["periodic"]):
        sides = f"{pair['first']} to {pair['second']}, " if pair["first"] and pair["second"] else ""
        how = _describe_transform(pair["transform"])
        yield "\n" * (k == 0) + f"Periodic: {sides}{how}; {pair['points']:,} matching points"


def describe_job(report: dict[str, Any]) -> Iterator[str]:
    if "matching" in report:
        yield report["matching"]["description"]
    if "curving" in report:
        curving = report["curving"]
        inner = curving["interface_facets"]
        interfaces = f", and {inner} between regions" if inner else ""
        yield (
            f"{curving['curved_facets']} of {curving['boundary_facets']} boundary faces were fitted"
            f" at order {curving['order']}{interfaces}. Distance to the target:"
            f" {curving['distance_before']:.2g} before,"
            f" {curving['distance_between_nodes']:.2g} after;"
            f" from it, {curving['distance_from_target']:.2g}."
        )
    if "fit" in report:
        yield (
            "{paired_faces} of the target's {new_faces} faces were paired, and {changed_faces} have"
            " changed. Distance from the target: {distance_before:.2g} before,"
            " {distance_from_target:.2g} after; at the nodes, {distance_at_nodes:.2g}."
        ).format(**report["fit"])
    if "layers" in report:
        layers = report["layers"]
        old, new = ("{least_height:.3g} to {greatest_height:.3g}".format(**layers[state])
                    for state in ("before", "after"))
        yield (
            f"First height: {old} before, {new} after. Growth: up to"
            f" {layers['before']['growth']:.3g} before, {layers['after']['growth']:.3g} after, over"
            f" {layers['least_layers']} to {layers['most_layers']} layers."
        )
    elif "after" in report:
        before, after = report["before"], report["after"]
        yield (
            f"Quality: worst {before['worst_quality']:.3g} before, {after['worst_quality']:.3g}"
            f" after; mean {before['mean_quality']:.3g} before, {after['mean_quality']:.3g} after."
            f" Worst shape preservation: {report['worst_shape_preservation']:.3g}."
        )
    else:
        yield f"Worst scaled Jacobian: {report['worst_scaled_jacobian']:.3g}."
    if "skewness" in report:
        states = [report["before"], report] if "before" in report else [report]
        angle = " to ".join(f"{state['non_orthogonality']:.1f}" for state in states)
        skewness = " to ".join(f"{state['skewness']:.2f}" for state in states)
        yield f"As finite volumes: non-orthogonality {angle} degrees, skewness {skewness}."
    if "written" in report:
        first, *more = reversed(report["written"]["files"])
        others = f" and {len(more)} more file{'s' * (len(more) > 1)}" if more else ""
        yield f"Wrote {first}{others}, {report['seconds']:.2g} s after the start."
    yield f"{report['status']}: {report['message']}"


def describe_study(report: dict[str, Any]) -> Iterator[str]:
    width = max(len(row["name"]) for row in report["rows"])
    for row in report["rows"]:
        remark = row["message"]
        if row["status"] == "Valid":
            remark = f"worst shape {row['worst_shape_preservation']:.3g}"
        yield f"{row['name']:{width}}  {row['status']:11}  {remark}"
    yield report["message"]


def show(lines: list[str]) -> None:
    """Prints them, whatever the terminal's encoding, and even if its reader has gone."""
    encoding = sys.stdout.encoding or "ascii"
    try:
        for line in lines:
            print(line.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
