"""What `ia.fit?` shows: a short signature, and a numpydoc page that names every argument."""

import doctest
import inspect
import re
from operator import attrgetter

import pytest
from numpydoc.docscrape import get_doc_object
from numpydoc.validate import validate

import ialib as ia
from tools.public_names import PUBLIC

THINGS = {name: attrgetter(name)(ia) for name in PUBLIC}
FUNCTIONS = [name for name, thing in THINGS.items() if inspect.isfunction(thing)]
CLASSES = [name for name, thing in THINGS.items() if inspect.isclass(thing)]
METHODS = [
    f"{name}.{attribute}"
    for name in CLASSES
    for attribute, method in inspect.getmembers(THINGS[name], inspect.isfunction)
    if not attribute.startswith("_") and method.__module__.startswith("ialib")
]

# numpydoc's codes: https://numpydoc.readthedocs.io/en/latest/validation.html
SECTIONS = {"GL06", "GL07", "GL08", "SS01"}  # known sections in order, under a summary
ARGUMENTS = {"PR01", "PR02", "PR03", "PR04", "PR07", "PR10"}  # each in turn, typed and explained
RETURNS = {"RT01", "RT03"}


def faults(name, codes):
    # Given a name, numpydoc would take explore.qq for the module, which has no arguments to miss.
    page = get_doc_object(attrgetter(name)(ia))
    return [text for code, text in validate(page)["errors"] if code in codes]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_explains_its_arguments_and_its_result(name):
    assert faults(name, SECTIONS | ARGUMENTS | RETURNS) == []
    page = inspect.getdoc(THINGS[name])
    assert doctest.DocTestParser().get_examples(page.partition("Examples\n--------")[2])


def test_a_function_that_shares_its_modules_name_is_checked(monkeypatch):
    monkeypatch.setattr(ia.explore.qq, "__doc__", "Slide it.")
    assert "not documented" in faults("explore.qq", ARGUMENTS)[0]


@pytest.mark.parametrize("name", METHODS)
def test_a_method_explains_its_arguments(name):
    assert faults(name, SECTIONS | ARGUMENTS) == []


@pytest.mark.parametrize("name", FUNCTIONS + METHODS)
def test_a_signature_is_short(name):
    signature = inspect.signature(attrgetter(name)(ia))
    types = [each.annotation for each in signature.parameters.values()]
    for annotation in [*types, signature.return_annotation]:
        shown = inspect.formatannotation(annotation)
        assert len(shown) <= 60 and not re.search(r"numpy\.|ialib\.|pandas\.", shown), shown


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_results_type_can_be_named_in_an_annotation(name):
    returned = str(inspect.signature(THINGS[name]).return_annotation)
    from_elsewhere = {"Any", "Array", "Axes", "DataFrame", "Figure", "None", "Series"}
    assert set(re.findall(r"\b[A-Z]\w+", returned)) - from_elsewhere <= set(ia.__all__)
