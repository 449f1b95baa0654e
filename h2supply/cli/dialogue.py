"""Asking questions, at a terminal or from piped answers."""

import sys
from collections.abc import Callable
from typing import TypeVar

from h2supply.errors import InputError

T = TypeVar("T")
MOST_PIPED_ATTEMPTS = 10  # a pipe may repeat one wrong answer for ever


class Dialogue:
    """Once the input has ended, each question takes its default."""

    def __init__(self) -> None:
        self.is_terminal = bool(sys.stdin) and sys.stdin.isatty()
        self.has_ended = not sys.stdin

    def ask(self, question: str, default: str, explanation: str, accept: Callable[[str], T]) -> T:
        """What `accept` makes of the answer. If it raises InputError, that is shown and we ask again."""
        attempts = 0
        while True:
            answer = self._line(f"{question} [{default}]: " if default else f"{question}: ", default)
            if answer == "?":
                print(f"  {explanation}")
            else:
                try:
                    return accept(answer)
                except InputError as error:
                    if self.has_ended:
                        raise
                    self.tell(error)
            if (attempts := attempts + 1) == MOST_PIPED_ATTEMPTS and not self.is_terminal:
                raise InputError(f'None of {attempts} answers to "{question}" fits, so nothing was saved.')

    def confirm(self, question: str, default: bool, explanation: str) -> bool:
        def accept(answer: str) -> bool:
            if answer.casefold() not in ("y", "yes", "n", "no"):
                raise InputError("Answer yes or no.")
            return answer.casefold().startswith("y")

        return self.ask(question, "yes" if default else "no", explanation, accept)

    def tell(self, error: InputError) -> None:
        for fault in error.faults:
            print(f"  {fault.message}")

    def _line(self, prompt: str, default: str) -> str:
        if self.has_ended:
            print(prompt + default)
            return default
        try:
            answer = input(prompt).replace("\ufeff", "").strip() or default
        except EOFError:
            self.has_ended = True
            print(f"{default}\n  The input has ended, so the remaining questions take their defaults.")
            return default
        if not self.is_terminal:
            print(answer)
        return answer
