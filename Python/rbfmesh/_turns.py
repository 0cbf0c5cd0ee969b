"""Lets threads share an object that keeps its last call."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from .errors import InvalidInput


class Turns:
    def __init__(self, owner: str) -> None:
        self._owner = owner
        self._lock = threading.RLock()
        self._running = False

    @contextmanager
    def take(self) -> Iterator[None]:
        with self._lock:
            if self._running:
                raise InvalidInput(
                    f"A {self._owner} cannot be called from its own progress function."
                )
            try:
                self._running = True
                yield
            finally:
                self._running = False
