"""The reasoner."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Protocol, TypedDict, TypeVar

from ._native import Failure, Native
from ._results import Axiom, Error, Explanation, Faulty, Inconsistent, InputError, InputWarning, Undecided

if TYPE_CHECKING:
    from typing_extensions import Unpack

T = TypeVar("T")


class Graph(Protocol):
    """What is needed of an `rdflib.Graph`."""

    def serialize(self, *, format: str) -> Any: ...

    def namespaces(self) -> Iterable[tuple[str, str]]: ...


class Options(TypedDict, total=False):
    """The keyword arguments of a `Reasoner`."""

    timeout: float | None
    memory: int | None
    jobs: int | None
    prover: str
    format: str | None
    logic: str
    language: str
    show: str
    catalog: str | os.PathLike[str] | None
    steps: bool
    strict: bool
    ignore_imports: bool
    skip_unsupported: bool
    case_sensitive: bool
    unique_names: bool


def _error(failure: Failure, reasoning: bool) -> Error:
    kind, message, file, line = failure.args
    if kind == "inconsistent":
        return Inconsistent(message)
    if kind != "input" and reasoning:
        return Undecided(message)
    return InputError(message, file or None, line or None)


def _whole(certain: T, doubt: str | None) -> T:
    if doubt is not None:
        raise Undecided(doubt, certain)
    return certain


class Reasoner:
    """An ontology, read once, and what has been learnt about it.

    `source` is the path of a file in any syntax that `dl-reason` reads, its content as bytes, or an rdflib graph.
    The keywords are that command's options: `timeout` is in seconds for each call, and `memory` in MiB for the
    whole process.

    Class expressions are strings, in Manchester syntax or KRSS. Classes come back as full IRIs or KRSS names, and
    never include owl:Thing or owl:Nothing. What is not decided raises `Undecided`. Other threads run during a call,
    and Ctrl-C stops it.
    """

    def __init__(self, source: str | os.PathLike[str] | bytes | Graph, **options: Unpack[Options]) -> None:
        try:
            if isinstance(source, str | os.PathLike):
                self._native = Native.open(source, options)
            elif isinstance(source, bytes):
                self._native = Native.from_bytes(source, options)
            elif hasattr(source, "serialize"):
                self._native = Native.from_bytes(_turtle(source).encode(), {**options, "format": "ttl"})
            else:
                raise TypeError(f"expected a path, bytes or an rdflib graph, found {type(source).__name__}")
        except Failure as failure:
            raise _error(failure, reasoning=False) from None
        self._warn(level=3)

    @classmethod
    def from_text(cls, text: str, **options: Unpack[Options]) -> Reasoner:
        """Reads an ontology from a string. Imports are looked for in the current folder."""
        return cls(text.encode(), **options)

    def is_consistent(self) -> bool:
        """Whether the ontology has a model."""
        return self._call(lambda: self._native.check(None, None, None)) == "consistent"

    def is_satisfiable(self, expression: str) -> bool:
        """Whether the class can have an instance."""
        return self._call(lambda: self._native.check(_text(expression), None, None)) == "satisfiable"

    def is_subsumed(self, sub: str, sup: str) -> bool:
        """Whether every instance of `sub` must be one of `sup`."""
        return self._call(lambda: self._native.check(_text(sub), _text(sup), None)) == "subsumed"

    def entails(self, axioms: str) -> bool:
        """Whether all axioms of this text, in any syntax, follow."""
        return self._call(lambda: self._native.check(None, None, _text(axioms))) == "entailed"

    def subclasses(self, expression: str, direct: bool = False) -> set[str]:
        """The satisfiable classes strictly below this one; with `direct`, only the most general."""
        return _whole(*self._call(lambda: self._native.subclasses(expression, direct)))

    def superclasses(self, expression: str, direct: bool = False) -> set[str]:
        """The classes strictly above this one; with `direct`, only the most specific."""
        return _whole(*self._call(lambda: self._native.superclasses(expression, direct)))

    def equivalents(self, expression: str) -> set[str]:
        """The classes equivalent to this one. A class name is among its own."""
        return _whole(*self._call(lambda: self._native.equivalents(expression)))

    def instances(self, expression: str, direct: bool = False) -> set[str]:
        """The named individuals that must be in this class; with `direct`, only those in no class below it."""
        return _whole(*self._call(lambda: self._native.instances(expression, direct)))

    def types(self, individual: str, direct: bool = False) -> set[str]:
        """The classes that the individual must be in; with `direct`, only the most specific."""
        return _whole(*self._call(lambda: self._native.types(individual, direct)))

    def values(self, individual: str, property: str) -> set[str]:
        """The named individuals that the property must relate this one to, or its data values as literals."""
        return _whole(*self._call(lambda: self._native.values(individual, property)))

    def unsatisfiable_classes(self) -> set[str]:
        """The classes that can have no instance."""
        (_, unsatisfiable), doubt = self._call(self._native.classify)
        return _whole(set(unsatisfiable), doubt)

    def classify(self) -> dict[str, set[str]]:
        """The direct superclasses of each satisfiable class."""
        (groups, _), doubt = self._call(self._native.classify)
        above = {name: {s for parent in parents for s in groups[parent][0]} for own, parents in groups for name in own}
        return _whole(above, doubt)

    def explain(self, sub: str | None = None, sup: str | None = None) -> Explanation:
        """Why `sub` is or is not below `sup`.

        Without `sup`, it is about whether `sub` is satisfiable, and without either about consistency.
        """
        (answer, axioms, model, steps), doubt = self._call(lambda: self._native.explain(sub, sup))
        return _whole(Explanation(answer, [Axiom(*axiom) for axiom in axioms], model, steps), doubt)

    def prove(self, sub: str | None = None, sup: str | None = None) -> str | None:
        """The text of a proof for the question that `explain` takes, or None if a model answers it."""
        return _whole(*self._call(lambda: self._native.prove(sub, sup)))

    def verify_proof(self, proof: str, sub: str | None = None, sup: str | None = None) -> bool:
        """Whether the text is a valid proof for that question. A damaged one raises `InputError`."""
        return self._call(lambda: self._native.verify_proof(proof, sub, sup))

    def justifications(self, sub: str | None = None, sup: str | None = None, *, max: int = 10) -> list[list[Axiom]]:
        """Up to `max` minimal sets of axioms for the question that `explain` takes; none if a model answers it."""
        if max < 1:
            raise ValueError("max must be at least 1")
        found, doubt = self._call(lambda: self._native.justifications(sub, sup, max))
        return _whole([[Axiom(*axiom) for axiom in axioms] for axioms in found], doubt)

    def infer(
        self,
        axioms: str | Iterable[str] = "subclass",
        *,
        some: str | Iterable[str] = (),
        allow: str | Iterable[str] = (),
        to: str = "ofn",
        ontology_iri: str | None = None,
    ) -> str:
        """An ontology of the direct inferences that the input does not state, as `dl-reason infer` writes it.

        The arguments are that command's options. It raises `Inconsistent` or `Faulty`, with the root causes as the
        message, if the ontology is not fit for release.
        """
        kinds, faults = ([word for words in _many(given) for word in words.split(",")] for given in (axioms, allow))
        (text, report, is_inconsistent, entities), doubt = self._call(
            lambda: self._native.infer(kinds, _many(some), faults, to, ontology_iri)
        )
        if text is not None:
            return _whole(text, doubt)
        if is_inconsistent:
            raise Inconsistent(report)
        empty = {names[0] for names in entities if len(names) == 1}
        raise Faulty(report, empty, {(names[0], names[1]) for names in entities if len(names) == 2})

    def to_tptp(
        self, sub: str | None = None, sup: str | None = None, *, translation: str = "direct", syntax: str = "tptp"
    ) -> str:
        """A problem for first-order provers, in `tptp` or `smtlib`, with the question that `explain` takes."""
        return self._call(lambda: self._native.to_tptp(sub, sup, translation, syntax), reasoning=False)

    def to_mona(self, sub: str | None = None, sup: str | None = None, *, translation: str = "auto") -> str:
        """A program for MONA, with the question that `explain` takes."""
        return self._call(lambda: self._native.to_mona(sub, sup, translation), reasoning=False)

    def _call(self, work: Callable[[], T], reasoning: bool = True) -> T:
        try:
            return work()
        except Failure as failure:
            raise _error(failure, reasoning) from None
        finally:
            self._warn(level=4)

    def _warn(self, level: int) -> None:
        for warning in self._native.take_warnings():
            warnings.warn(warning, InputWarning, stacklevel=level)


def _turtle(graph: Graph) -> str:
    """The triples, which rdflib writes fastest one a line, and then the prefixes in use, for expressions."""
    triples: str = graph.serialize(format="nt")
    prefixes = [(name, iri) for name, iri in graph.namespaces() if re.fullmatch(r"([A-Za-z][\w-]*)?", name, re.ASCII)]
    return triples + "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in prefixes if f"<{iri}" in triples)


def _many(given: str | Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def _text(argument: str) -> str:
    """None would ask another question."""
    if not isinstance(argument, str):
        raise TypeError(f"expected a string, found {type(argument).__name__}")
    return argument
