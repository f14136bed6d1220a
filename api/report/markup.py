"""Build HTML and SVG. Whatever `tag` did not make itself is text, and is escaped."""

from collections.abc import Iterable
from html import escape

from language.messages import Message


class Html(str):
    __slots__ = ()


Content = str | Message | None | Iterable["Content"]


def tag(element: str, /, *children: Content, **attributes: object) -> Html:
    """Write `class_` for class and `text_anchor` for text-anchor. An attribute that is None is left out."""
    opening = element + "".join(
        f' {name.rstrip("_").replace("_", "-")}="{escape(_written(value))}"'
        for name, value in attributes.items()
        if value is not None
    )
    return Html(f"<{opening}>" if element == "meta" else f"<{opening}>{_markup(children)}</{element}>")


def section(title: Content, *children: Content, **attributes: object) -> Html:
    return tag("section", tag("h2", title), children, **attributes)


def note(text: Content) -> Html | None:
    return tag("p", text, class_="note") if text else None


def pixels(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _written(value: object) -> str:
    return pixels(value) if isinstance(value, float) else str(value)


def _markup(content: Content) -> str:
    if isinstance(content, Html):
        return content
    if isinstance(content, str | Message):
        return escape(str(content), quote=False)
    return "".join(map(_markup, content or ()))
