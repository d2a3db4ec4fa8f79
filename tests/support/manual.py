"""The examples in docs/, for tests to run."""
import pathlib
import re

ROOT = pathlib.Path(__file__).resolve().parents[2]


def examples(page, language):
    """The fenced blocks of that language on docs/`page`, in order."""
    blocks = re.findall(rf"^```{language}\n(.*?)^```$", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.S | re.M)
    assert blocks, f"docs/{page} has no example in {language}"
    return blocks
