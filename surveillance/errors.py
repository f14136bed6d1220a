"""Why a file is refused."""


class UnreadableError(Exception):
    """`field` is the parameter that would settle it, or `file`."""

    def __init__(self, field: str, value: object, message: str) -> None:
        super().__init__(message)
        self.field, self.value = field, value if value is None else str(value)[:200]


class TooLargeError(Exception):
    """The file is past a limit on its size."""
