"""Turns a piece of a config into the arguments that merge it into a whole one."""

import re

# What holds each key that a fragment may start with.
PARENTS = {
    "problem": "",
    "budgets": "",
    "reward": "",
    "solver": "",
    "report": "",
    "items": "problem.",
    "system": "problem.",
    "systems": "problem.",
    "capacity": "problem.system.",
    "weights": "budgets.0.norm.",
}


def variants(fragment):
    """Lists of arguments: one, or several if a repeated key shows alternatives."""
    found = [{}]
    uncommented = re.sub(r"(?m)^#.*\n", "", fragment)
    for entry in re.split(r"(?m)^(?=\w)", uncommented.strip())[1:]:
        key, value = entry.split(":", 1)
        if key not in PARENTS:
            raise AssertionError(f"PARENTS does not say what holds the key '{key}'")
        path = PARENTS[key] + key
        if path in found[-1]:
            found.append({})
        found[-1][path] = value
    if not found[0]:
        raise AssertionError("the fragment has no key")
    return [
        [word for path, value in keys.items() for word in ("--set", f"{path}={value}")]
        for keys in found
    ]
