from tools import validation
from tools.generate import generated_files


def test_the_generated_files_are_fresh():
    stale = [path.name for path, text in generated_files().items() if path.read_text(encoding="utf-8") != text]
    assert stale == [], "Run `make generate`"


def test_the_validation_page_is_fresh():
    assert validation.PAGE.read_text(encoding="utf-8") == validation.render(), "Run `make generate`"
