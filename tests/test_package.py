"""What the package promises as a whole: a documented namespace, light imports, and help with examples."""

import doctest
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import propus_alg as pa
from propus_alg.cli.app import SUBCOMMANDS, main

ROOT = Path(__file__).parents[1]
MODULES = [name for name in dir(pa) if inspect.ismodule(getattr(pa, name))]
PUBLIC = {name: getattr(pa, name) for name in pa.__all__ if name not in MODULES} | {
    f"{module}.{name}": getattr(getattr(pa, module), name)
    for module in MODULES
    for name in getattr(pa, module).__all__
}


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_a_definition_and_an_example(name):
    """The examples themselves run as doctests."""
    definition, *rest = doctest.DocTestParser().parse(inspect.cleandoc(PUBLIC[name].__doc__ or ""))
    examples = [piece for piece in rest if isinstance(piece, doctest.Example)]
    assert definition.strip()
    assert examples and not any(example.options.get(doctest.SKIP) for example in examples)


@pytest.mark.parametrize("name", [name for name in PUBLIC if inspect.isclass(PUBLIC[name])])
def test_public_methods_and_properties_have_definitions(name):
    members = (member for member, value in vars(PUBLIC[name]).items() if hasattr(value, "__get__"))
    public = [member for member in members if not member.startswith("_")]
    assert [member for member in public if not inspect.getdoc(getattr(PUBLIC[name], member))] == []


def test_the_reference_lists_every_layer():
    pages = "".join(page.read_text(encoding="utf-8") for page in ROOT.glob("docs/api/*.md"))
    assert sorted(re.findall(r"public-names:: (\w+)", pages)) == sorted([*pa._LAYERS, *MODULES])


def test_the_manual_lists_every_command():
    page = (ROOT / "docs/command-line.md").read_text(encoding="utf-8")
    assert re.findall(r"\{command-help\} (\w+)", page) == list(SUBCOMMANDS)


def test_no_two_layers_publish_the_same_name():
    assert len(set(pa.__all__)) == len(pa.__all__)


@pytest.mark.parametrize("command", ["", *SUBCOMMANDS])
def test_help_has_an_example(command):
    result = CliRunner().invoke(main, [*command.split(), "--help"])
    assert result.exit_code == 0
    assert re.search(rf"Examples?:\n +propus {command}", result.output)


def test_completion_and_help_load_no_heavy_library():
    program = """
import sys, propus_alg as pa
assert "numpy" not in sys.modules
assert {"find_family", "plots", "symmetric_hadamard"} <= set(dir(pa))
from propus_alg.cli import main
main(["--help"], standalone_mode=False)
heavy = {"distributed", "galois", "igraph", "matplotlib", "numba", "rich", "sympy"} & set(sys.modules)
assert not heavy, heavy
"""
    subprocess.run([sys.executable, "-c", program], check=True, stdout=subprocess.DEVNULL)
