"""How the reader refuses."""

from collections.abc import Sequence

from derive.errors import InputError

_SHOWN = 24


class ReadError(InputError):
    """Text that cannot be read. `position` counts characters of `text` from 0."""

    def __init__(self, cause: str, position: int = 0, text: str = "") -> None:
        super().__init__(cause)
        self.cause, self.position, self.text = cause, position, text

    def __str__(self) -> str:
        if not self.text.strip():
            return self.cause
        start, end = max(self.position - _SHOWN, 0), self.position + _SHOWN
        before = ("…" if start else "") + self.text[start : self.position]
        after = self.text[self.position : end] + ("…" if end < len(self.text) else "")
        line = "".join(character if character.isprintable() else " " for character in before + after)
        return f"{self.cause} (at character {self.position + 1})\n    {line}\n    {' ' * len(before)}^"


class AmbiguousError(ReadError):
    """Text that careful readers would take in different ways. `readings` lists them."""

    def __init__(self, remedy: str, position: int = 0, readings: Sequence[str] = ()) -> None:
        listed = f": this may be  {'  or  '.join(readings)}" if readings else ""
        super().__init__(f"ambiguous{listed}; {remedy}", position)
        self.readings = tuple(readings)
