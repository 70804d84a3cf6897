"""Sphinx settings. ``make docs`` builds the manual and runs its examples."""

import sys
from pathlib import Path

import propus_alg

sys.path.insert(0, str(Path(__file__).parent))

project = "propus_alg"
author = copyright = "The propus_alg developers"
release = propus_alg.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.doctest",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",  # copies MathJax and its fonts into the manual, which then needs no network
    "directives",
]
exclude_patterns = ["_build"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # autodoc would expand the named unions, to ten lines for one signature
autosummary_generate = False
toc_object_entries_show_parents = "hide"

doctest_test_doctest_blocks = ""  # pytest runs the examples in the docstrings
doctest_global_setup = """
import os, tempfile
import numpy as np
import propus_alg as pa
_home, _scratch = os.getcwd(), tempfile.TemporaryDirectory()
os.chdir(_scratch.name)
"""
doctest_global_cleanup = """
os.chdir(_home)
_scratch.cleanup()
"""

html_theme = "furo"
html_title = f"propus_alg {release}"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
