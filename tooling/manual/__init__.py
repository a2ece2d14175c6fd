"""Writes docs/api.md from the docstrings, and helps MkDocs to build the site. Run `python -m tooling.manual`."""
