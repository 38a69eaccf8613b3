"""One import in progress: the answers given, and the draft so far."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from refi_advisor.formats.draft import Draft, ImportOptions, Question, UnclearFileError


@dataclass
class Reading:
    options: ImportOptions
    draft: Draft = field(default_factory=Draft)

    def note(self, text: str) -> None:
        self.draft.notes.append(text)

    def choose(self, option: str, text: str, choices: Sequence[str], guess: str | None = None) -> str:
        """The user's answer, or else the guess. With neither, the import stops and asks."""
        question = Question(option=option, text=text, choices=list(choices))
        answer = getattr(self.options, option)
        question.chosen = guess if answer is None else _named(answer, choices)
        if question.chosen is None:
            wrong = "" if answer is None else f"{answer[:60]!r} is not one of the choices. "
            listed = ", ".join(map(repr, choices))
            raise UnclearFileError(f"{wrong}{text} Choose with --{option}: {listed}", question)
        if all(asked.option != option for asked in self.draft.questions):
            self.draft.questions.append(question)
        return question.chosen


def _named(answer: str, choices: Sequence[str]) -> str | None:
    """The choice that `answer` is, or the only one that it is a part of: "30" names "30 Day"."""
    typed = answer.strip().casefold()
    part = re.compile(rf"(?<!\d){re.escape(typed)}(?!\d)")
    same = [choice for choice in choices if choice.strip().casefold() == typed]
    found = same or [choice for choice in choices if part.search(choice.casefold())]
    return found[0] if len(found) == 1 else None


def distinct(labels: Sequence[str]) -> list[str]:
    """The labels, with repeats numbered."""
    result: dict[str, None] = {}
    for position, label in enumerate(labels, 1):
        while label in result:
            label = f"{label} ({position})"
        result[label] = None
    return list(result)
