"""The translations: one gettext `.po` file a language, in `locales/`. The source's own templates are the English."""

from functools import cache
from gettext import NullTranslations
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from babel import Locale


class Language(NamedTuple):
    locale: Locale
    catalogue: NullTranslations
    date_format: str = "short"


ENGLISH = Language(Locale("en"), NullTranslations(), "yyyy-MM-dd")


@cache
def read_language(file: Path) -> Language:
    """A file is named after its locale, as in `pt_BR.po`. It is compiled here, so no `.mo` can go stale."""
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po
    from babel.support import Translations

    compiled = BytesIO()
    with file.open("rb") as source:
        write_mo(compiled, read_po(source, locale=file.stem))
    compiled.seek(0)
    return Language(Locale.parse(file.stem), Translations(compiled))
