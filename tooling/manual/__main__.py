"""Renews docs/api.md."""

from tooling.manual.page import PATH, page

PATH.write_text(page(), "utf-8", newline="\n")
