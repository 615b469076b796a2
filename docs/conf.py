"""Sphinx's settings: sphinx-build -W docs docs/_build"""

from drivetrain_fatigue import __version__

project = "drivetrain_fatigue"
release = __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["_build"]
myst_heading_anchors = 3
highlight_language = "text"
autodoc_typehints = "none"  # the docstrings give the types, with units
napoleon_use_ivar = True
html_theme = "furo"
html_show_copyright = False
