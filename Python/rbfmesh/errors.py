"""What the package raises and warns of. Each message names the cause and the remedy."""


class Error(Exception):
    """The base of all that the package raises."""


class InvalidInput(Error, ValueError):
    """The job cannot start."""


class ReadError(InvalidInput):
    """A file is missing, damaged, or has something that is not read."""


class WriteError(Error, OSError):
    """A file cannot be written. Nothing on disk has changed."""


class TooLarge(Error, MemoryError):
    """The job would not fit in memory."""


class MeshWarning(UserWarning):
    """A file was read or written, but there is something to know about it."""
