"""Write the files, and the parts of files, that are made from the code."""

from pathlib import Path
import re

from .example_gallery import write_example_pictures
from .gallery import write_pictures
from .tables import TABLES
from .translations import INTEGRATION, english

DOCS = Path(__file__).parents[2] / "docs"
_TABLE = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def texts() -> dict[Path, str]:
    """Return what each text file should hold."""
    return {INTEGRATION / "translations/en.json": english()} | {
        page: _TABLE.sub(lambda m: f"{m[1]}{TABLES[m[2]]()}\n{m[3]}", page.read_text())
        for page in DOCS.glob("*.md")
    }


if __name__ == "__main__":
    for path, text in texts().items():
        path.write_text(text)
    write_pictures(DOCS, INTEGRATION / "brand")
    write_example_pictures(DOCS)
