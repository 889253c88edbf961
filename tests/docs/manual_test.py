"""Holds the manual to the registry of the command in NORMPACK, and to its own links."""

import os
import re
import subprocess
import unittest

from pages import PAGES, ROOT, prose, spans


def normpack(*arguments):
    return subprocess.check_output([os.environ["NORMPACK"], *arguments], text=True)


class ManualTest(unittest.TestCase):
    def test_the_budgets_of_the_guide_are_valid_for_items_and_machines(self):
        guide = spans("docs/budgets.md")
        budgets = [span for span in guide if span.startswith("{norm: ")]
        self.assertTrue(budgets)
        for example in ("projects", "servers"):
            config = ROOT / "configs" / example / "config.yaml"
            said = normpack("check", config, "--set", f"budgets=[{', '.join(budgets)}]")
            self.assertIn("is valid", said)

    def test_each_component_is_on_a_page_with_all_its_parameters(self):
        entries = re.split(r"(?m)^  (?=\w+:)", normpack("list"))[1:]
        self.assertGreater(len(entries), 50)
        quoted = [re.findall(r"(?s)```.*?```|`[^`]+`", text) for text in PAGES.values()]
        code = [set(re.findall(r"\w+", " ".join(page))) for page in quoted]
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
        for page in PAGES:
            for path, anchor in re.findall(
                r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)
            ):
                target = (ROOT / page).parent / path if path else ROOT / page
                with self.subTest(f"{page}: {path}#{anchor}"):
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(
                            r"(?m)^#+ (.*)", target.read_text().lower()
                        )
                        slugs = [
                            re.sub(r"[^\w -]", "", h).replace(" ", "-")
                            for h in headings
                        ]
                        self.assertIn(anchor, slugs)


if __name__ == "__main__":
    unittest.main()
