"""Keeps finished runs, so that a race that was broken off resumes."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from .outcome import Outcome


def fingerprint(*inputs: object) -> str:
    return hashlib.sha256(repr(inputs).encode()).hexdigest()[:16]


def remembered(path: Path, run: Callable[[], Outcome], *, again: bool) -> Outcome:
    if again:
        path.unlink(missing_ok=True)
    if path.exists():
        return Outcome(**json.loads(path.read_text()))
    outcome = run()
    if not outcome.failure:  # a crash may be the machine's fault, so it is tried again
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(".draft")
        draft.write_text(json.dumps(asdict(outcome)))
        draft.replace(path)
    return outcome
