"""What calls return and raise."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any


class Error(Exception):
    """The base of this package's exceptions."""


class InputError(Error):
    """An ontology or expression cannot be read, or is refused. `file` and `line` are None where unknown."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(message)
        self.file, self.line = file, line


class Inconsistent(Error):
    """The ontology has no model, so it has no hierarchy. `Reasoner.explain()` says why."""


class Faulty(Error):
    """The ontology is not fit for release. The message explains the root causes.

    `empty` has the empty classes and properties, and `equivalent` pairs of classes whose equivalence is not stated.
    """

    def __init__(self, message: str, empty: Iterable[str] = (), equivalent: Iterable[tuple[str, str]] = ()) -> None:
        super().__init__(message)
        self.empty, self.equivalent = set(empty), set(equivalent)


class Undecided(Error):
    """A limit, or something in the input, leaves the answer open.

    `certain` is the part of the result that is known, or None if the result has no parts.
    """

    def __init__(self, message: str, certain: Any = None) -> None:
        super().__init__(message)
        self.certain = certain


class InputWarning(UserWarning):
    """The input may not say what its author meant."""


@dataclass(frozen=True)
class Axiom:
    """An axiom or rule of the input. `line` is 0 if no line states it."""

    file: str
    line: int
    text: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}  {self.text}"


@dataclass(frozen=True)
class Explanation:
    """An answer such as "subsumed", with a minimal set of axioms that gives it, or else a model as text.

    With the option `steps`, each step is an axiom and where it comes from: a place, or earlier steps counted from 1.
    """

    answer: str
    axioms: list[Axiom]
    model: str | None
    steps: list[tuple[str, str]] = field(default_factory=list)

    def __str__(self) -> str:
        steps = (f"{number}. {text}  [{reason}]" for number, (text, reason) in enumerate(self.steps, 1))
        return "\n".join([self.answer, *map(str, self.axioms), *steps, *(self.model or "").splitlines()])
