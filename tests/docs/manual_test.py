"""Holds the manual to the command, whose path is in NORMPACK."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COMMAND = Path(os.environ["NORMPACK"])
PAGES = {
    path: path.read_text() for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}


def words(text):
    return " ".join(text.split())


class ManualTest(unittest.TestCase):
    def enter_checkout(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "configs").symlink_to(ROOT / "configs")
        (self.folder / "build").symlink_to(COMMAND.parent)

    def run_script(self, script):
        done = subprocess.run(
            ["bash", "-ec", script],
            cwd=self.folder,
            env=os.environ | {"PATH": f"{COMMAND.parent}:{os.environ['PATH']}"},
            capture_output=True,
            text=True,
        )
        self.assertEqual(done.returncode, 0, script + done.stderr)
        return done.stdout

    def test_commands_on_the_examples_run_and_print_what_is_shown(self):
        scripts = 0
        for page, text in PAGES.items():
            self.enter_checkout()
            printed = None
            for language, block in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", text):
                if language == "text" and printed is not None:
                    for line in block.splitlines():
                        self.assertIn(words(line), words(printed), page)
                printed = None
                if named := re.match(r"# (\w+\.yaml)\n", block):
                    (self.folder / named[1]).write_text(block)
                config = re.search(r"normpack \w+ (\S+\.yaml)", block)
                if language == "sh" and config and (self.folder / config[1]).exists():
                    printed = self.run_script(block)
                    scripts += 1
        self.assertGreaterEqual(scripts, 9)

    def test_the_budgets_of_the_guide_are_valid(self):
        self.enter_checkout()
        budgets = re.findall(
            r"`(\{norm: .*\})`", PAGES[ROOT / "docs/choosing_norms.md"]
        )
        self.assertTrue(budgets)
        for example in ("projects", "servers"):
            self.run_script(
                f"normpack check configs/{example}/config.yaml "
                f"--set 'budgets=[{', '.join(budgets)}]'"
            )

    def test_each_component_is_on_a_page_with_all_its_parameters(self):
        self.enter_checkout()
        entries = re.split(r"(?m)^  (?=\w+:)", self.run_script("normpack list"))[1:]
        self.assertGreater(len(entries), 50)
        spans = [re.findall(r"(?s)```.*?```|`[^`]+`", text) for text in PAGES.values()]
        code = [set(re.findall(r"\w+", " ".join(page))) for page in spans]
        # The algorithms share these, which are described once.
        shared = {"order", "stop", "inner_epsilon"}
        self.assertTrue(any(shared <= names for names in code))
        for entry in entries:
            name = entry.split(":")[0]
            needed = {name, *re.findall(r"(?m)^    - (\w+):", entry)} - shared
            with self.subTest(name):
                self.assertEqual(
                    min((needed - names for names in code), key=len), set()
                )

    def test_links_lead_to_files_and_headings(self):
        for page, text in PAGES.items():
            prose = re.sub(r"(?ms)^```.*?^```", "", text)
            for path, anchor in re.findall(
                r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose
            ):
                target = (page.parent / path).resolve() if path else page
                with self.subTest(f"{page.name}: {path}#{anchor}"):
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"(?m)^#+ (.*)", PAGES[target].lower())
                        slugs = [
                            re.sub(r"[^\w -]", "", h).replace(" ", "-")
                            for h in headings
                        ]
                        self.assertIn(anchor, slugs)


if __name__ == "__main__":
    unittest.main()
