"""Runs the solver beside the caller's thread, which stays free to hear Ctrl-C."""

import re
import threading
from collections.abc import Callable
from typing import TypeVar

from ._arrays import UNREADABLE_CELL
from ._config import ConfigReader
from ._faults import run_errors
from ._native import InputError, Inputs, RunError

Answer = TypeVar("Answer")


def wait_for(inputs: Inputs, work: Callable[[], None]) -> KeyboardInterrupt | None:
    """Ctrl-C cancels the work, and is returned. A second one, or any other exception, is passed on."""
    errors: list[BaseException] = []
    ended = threading.Event()

    def work_to_the_end() -> None:
        try:
            work()
        except BaseException as error:
            errors.append(error)
        finally:
            ended.set()

    def wait() -> None:
        # A signal that lands on another thread does not end a wait.
        while not ended.wait(0.05):
            pass

    interrupt = None
    thread = threading.Thread(target=work_to_the_end, name="normpack")
    try:
        thread.start()
        wait()
    except KeyboardInterrupt as heard:
        if thread.ident is None:
            raise
        interrupt = heard
        inputs.cancel()
        wait()
    finally:
        inputs.cancel()
    if errors:
        raise interrupt or errors.pop()
    return interrupt


def reworded(message: str, reader: ConfigReader) -> str:
    """In the terms of a call, and not of the command."""
    message = re.sub(r"^--set\b", "overrides", message)
    message = re.sub(r"^with --(vary )?", "with ", message)
    message = message.replace("each --algorithm", "each algorithm")
    if any(name in message for name in reader.tables):
        if "found nothing" in message:
            message += (
                "\nNaN and None count as empty cells, as do nulls and masked ones."
            )
        if UNREADABLE_CELL in message:
            message += (
                f"\n{UNREADABLE_CELL} stands for a dict, or for a list with a member "
                "that is missing, is nested or holds ; or |."
            )
    return message


def run(
    reader: ConfigReader, work: Callable[[], Answer], *, ends_early: bool = False
) -> Answer:
    """`ends_early` says that work which Ctrl-C has cancelled still has an answer."""
    answers: list[Answer] = []

    def answer() -> None:
        run_errors.set(reader.parts.errors)
        answers.append(work())

    try:
        interrupt = wait_for(reader.inputs, answer)
    except (InputError, RunError) as error:
        cause = next(iter(reader.parts.errors), None)
        raise type(error)(reworded(str(error), reader)) from cause
    if interrupt and not ends_early:
        raise interrupt
    return answers.pop()
