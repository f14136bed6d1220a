"""Why a file is refused."""

from collections.abc import Iterable

MAX_CHOICES = 200


class UnreadableError(Exception):
    """`field` is the parameter that would settle it, or `file`. `choices` are values that it could take."""

    def __init__(self, field: str, value: object, message: str, choices: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.choices = [choice[:200] for choice in choices][:MAX_CHOICES]
        self.headers: list[str] = []  # of the file's table, where the reader got that far
        self.field, self.value = field, value if value is None else str(value)[:200]


class TooLargeError(Exception):
    """The file is past a limit on its size."""
