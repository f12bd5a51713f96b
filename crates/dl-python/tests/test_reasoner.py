"""The package, installed from its wheel and used as a program uses it."""

import doctest
import pickle
import signal
import threading
from pathlib import Path

import pytest
import rdflib

import dl_toolchain as dl

ROOT = Path(__file__).parents[3]


def test_the_examples_in_the_docs(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)
    page = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False, optionflags=doctest.ELLIPSIS)
    for failed, attempted in [doctest.testmod(dl), page]:
        assert failed == 0 and attempted > 0


def test_the_hierarchy_agrees_with_single_questions() -> None:
    zoo = dl.Reasoner(ROOT / "examples/zoo.krss")
    classes = set(zoo.classify())
    assert zoo.unsatisfiable_classes() == {"BEAR", "GRIZZLY"} == zoo.equivalents("bottom")
    fresh = dl.Reasoner(ROOT / "examples/zoo.krss")
    for expression in [*classes, "(some eats top)", "(or lion grass)", "(and animal (all eats plant))", "top"]:
        below = {name for name in classes if fresh.is_subsumed(name, expression)}
        above = {name for name in classes if fresh.is_subsumed(expression, name)}
        assert zoo.subclasses(expression) == below - above
        assert zoo.superclasses(expression) == above - below
        assert zoo.equivalents(expression) == above & below
    assert zoo.subclasses("animal", direct=True) == {"CARNIVORE", "HERBIVORE", "SALMON"}
    assert zoo.superclasses("lion", direct=True) == {"CARNIVORE"} == zoo.classify()["LION"]


def test_a_graph_is_read() -> None:
    graph = rdflib.Graph()
    for sub, sup in [("a", "b"), ("b", "c")]:
        graph.add((rdflib.URIRef(f"urn:x#{sub}"), rdflib.RDFS.subClassOf, rdflib.URIRef(f"urn:x#{sup}")))
    assert dl.Reasoner(graph).superclasses("a") == {"urn:x#b", "urn:x#c"}
    graph.bind("x", "urn:x#")
    assert dl.Reasoner(graph).subclasses("x:b") == {"urn:x#a"}


def test_bad_input_has_a_place() -> None:
    with pytest.raises(dl.InputError) as raised:
        dl.Reasoner.from_text("(implies a b)\n(implies a")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.file, error.line) == ("<text>", 2)
    with pytest.raises(dl.InputError, match="cannot read"):
        dl.Reasoner("missing.owl")
    with pytest.raises(dl.InputError):
        dl.Reasoner.from_text("(implies a b)").is_satisfiable("(and a")
    with pytest.raises(ValueError, match="timeout"):
        dl.Reasoner.from_text("(implies a b)", timeout=float("nan"))
    with pytest.raises(TypeError, match="timeuot"):
        dl.Reasoner.from_text("(implies a b)", timeuot=1)  # type: ignore[call-arg]


def test_an_unknown_name_warns_where_it_was_asked() -> None:
    with pytest.warns(dl.InputWarning, match="GIRAFFE") as caught:
        assert dl.Reasoner(ROOT / "examples/zoo.krss").is_satisfiable("girafe")
    assert caught[0].filename == __file__


def test_an_inconsistent_ontology_has_no_hierarchy() -> None:
    reasoner = dl.Reasoner.from_text("(implies a b)\n(instance x bottom)")
    assert not reasoner.is_consistent()
    with pytest.raises(dl.Inconsistent):
        reasoner.subclasses("b")
    assert [axiom.line for axiom in reasoner.explain().axioms] == [2]


def test_what_is_undecided_carries_what_is_certain() -> None:
    turtle = """@prefix : <urn:x#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        :A rdfs:subClassOf :B , [ a <http://www.w3.org/2002/07/owl#Restriction> ] ."""
    with pytest.warns(dl.InputWarning):
        reasoner = dl.Reasoner.from_text(turtle)
    with pytest.raises(dl.Undecided) as raised:
        reasoner.superclasses("A")
    assert raised.value.certain == {"urn:x#B"}
    with pytest.raises(dl.Undecided):
        reasoner.is_satisfiable("A")
    with pytest.raises(dl.InputError):
        reasoner.to_tptp()


def test_deep_nesting_does_not_end_the_interpreter() -> None:
    depth = 200_000
    assert dl.Reasoner.from_text("(implies a b)").is_subsumed("(not " * depth + "a" + ")" * depth, "b")


def test_ctrl_c_stops_a_call_and_spoils_no_later_one() -> None:
    # A counter of 60 bits along r: every model has 2**60 elements.
    axioms = ["(implies top (some r top))"]
    for i in range(60):
        carry = "(and top " + " ".join(f"b{j}" for j in range(i)) + ")"
        flips = f"(or (and b{i} (not {carry})) (and (not b{i}) {carry}))"
        axioms += [f"(implies {flips} (all r b{i}))", f"(implies (not {flips}) (all r (not b{i})))"]
    reasoner = dl.Reasoner.from_text(" ".join(axioms), timeout=120, memory=2048)
    # A job that a shell starts in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer can only fire if the call has released the GIL.
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        reasoner.is_consistent()
    assert reasoner.is_subsumed("bottom", "b0")


def test_individuals_have_types_and_values() -> None:
    orchestra, own = dl.Reasoner(ROOT / "examples/orchestra.omn"), "http://example.org/orchestra#"
    assert orchestra.types("ada") == {own + "Fiddler", own + "Musician"}
    assert orchestra.instances("Musician", direct=True) == {own + "ben"}
    assert orchestra.values("ben", "influenced") == {own + "cleo", own + "maestra"}
    assert orchestra.values("ada", "born") == {"1950"}
    with pytest.raises(dl.InputError, match="no individual"):
        orchestra.types("nobody")


def test_a_proof_is_valid_for_its_own_question_alone() -> None:
    zoo = dl.Reasoner(ROOT / "examples/zoo.krss", steps=True)
    proof = zoo.prove("lion", "carnivore")
    assert proof is not None and zoo.verify_proof(proof, "lion", "carnivore")
    assert not zoo.verify_proof(proof, "lion", "herbivore") and zoo.prove("lion", "herbivore") is None
    with pytest.raises(dl.InputError, match="cut short"):
        zoo.verify_proof(proof.removesuffix("end\n"), "lion", "carnivore")
    assert zoo.explain("lion", "carnivore").steps[-1][0] == "LION ⊑ CARNIVORE"
