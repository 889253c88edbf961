"""The manual's pages, and the code in them."""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
PAGES = {
    str(path.relative_to(ROOT)): path.read_text()
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
}
FENCE = re.compile(r"(?ms)^ *(```+|~~~+)([^\n]*)\n(.*?)^ *\1")


class Block(NamedTuple):
    page: str
    line: int
    language: str
    text: str

    def __str__(self):
        return f"{self.page}:{self.line}"

    def commands(self):
        """A script's commands, each on one line and without its comment."""
        lines = re.sub(r"\s*\\\n\s*", " ", self.text).splitlines()
        commands = (re.sub(r"(^|\s+)#.*", "", line) for line in lines)
        return [command for command in commands if command]


def blocks(page):
    text = PAGES[page]
    return [
        Block(page, text.count("\n", 0, found.start()) + 1, found[2], found[3])
        for found in FENCE.finditer(text)
    ]


def prose(page):
    return FENCE.sub("", PAGES[page])


def spans(page):
    return re.findall(r"`([^`]+)`", prose(page))
