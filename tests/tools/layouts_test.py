"""Built plugins and programs hold the layouts of a release's types, which must never change.

The compiler's debugging information for that release's headers is compared with that for today's.
"""

import os
import re
import subprocess
import tempfile
import unittest
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
TYPES = {"class_type", "structure_type", "union_type", "enumeration_type"}


@dataclass
class Entry:
    """One of DWARF's debugging information entries."""

    tag: str
    scope: list
    attributes: dict = field(default_factory=dict)

    def name(self):
        return self.attributes.get("name", self.tag)

    def path(self):
        return "::".join(entry.name() for entry in [*self.scope[1:], self])


def debugging_entries(include):
    """The entries for all the headers in a folder, by their offsets."""
    source = "".join(f'#include "{path}"\n' for path in sorted(include.rglob("*.hpp")))
    with tempfile.TemporaryDirectory() as folder:
        unit = f"{folder}/unit.o"
        subprocess.run(
            [os.environ.get("CXX", "g++"), "-std=c++20", f"-I{include}", "-g", "-c"]
            + ["-fno-eliminate-unused-debug-types", "-femit-class-debug-always"]
            + ["-xc++", "-", "-o", unit],
            input=source,
            text=True,
            check=True,
        )
        dump = subprocess.check_output(
            ["readelf", "--debug-dump=info", unit],
            text=True,
            env=os.environ | {"LC_ALL": "C"},
        )

    entries, stack = {}, []
    for line in dump.splitlines():
        if opening := re.match(r" <(\d+)><(\w+)>.*\(DW_TAG_(\w+)\)", line):
            del stack[int(opening[1]) :]
            stack.append(Entry(opening[3], list(stack)))
            entries[f"<0x{opening[2]}>"] = stack[-1]
        elif attribute := re.match(r" +<\w+> +DW_AT_(\w+) *: (?:\(.*?\): )?(.*)", line):
            stack[-1].attributes[attribute[1]] = attribute[2]
    return entries


def layouts(include):
    """For each public type, all that compiled code relies on."""
    entries = debugging_entries(include)

    def type_of(entry):
        if "type" not in entry.attributes:
            return "void"
        named = entries[entry.attributes["type"]]
        if named.tag in TYPES or named.tag == "base_type":
            return named.path()
        return (
            type_of(named)
            if named.tag == "typedef"
            else f"{named.tag} {type_of(named)}"
        )

    facts = {}
    for entry in entries.values():
        if len(entry.scope) < 2 or entry.scope[1].name() != "normpack":
            continue
        owner, attributes = entry.scope[-1].path(), entry.attributes
        if entry.tag in TYPES and "byte_size" in attributes:
            owner, fact = entry.path(), f"{attributes['byte_size']} bytes"
        elif entry.tag == "enumerator":
            owner, fact = entry.path(), f"is {attributes['const_value']}"
        elif place := attributes.get("data_member_location"):
            fact = f"{type_of(entry)} {entry.name()} at {place}"
        elif slot := attributes.get("vtable_elem_location"):
            fact = f"{type_of(entry)} {attributes['linkage_name']} in {slot.split('(')[-1][:-1]}"
        else:
            continue
        facts.setdefault(owner, set()).add(fact)
    return facts


class LayoutsTest(unittest.TestCase):
    def test_fields_virtual_functions_and_enumerators_keep_their_places(self):
        today = layouts(HERE.parents[1] / "framework/include")
        releases = sorted(HERE.glob("released/*/include"))
        self.assertTrue(releases)
        for include in releases:
            released = layouts(include)
            self.assertEqual(
                len(released["normpack::Budget"]), 1 + 3
            )  # size and fields
            self.assertEqual(
                len(released["normpack::Cost"]), 1 + 1 + 2
            )  # base and functions
            for name, facts in released.items():
                with self.subTest(release=include.parent.name, name=name):
                    self.assertEqual(facts, today.get(name, set()))


if __name__ == "__main__":
    unittest.main()
