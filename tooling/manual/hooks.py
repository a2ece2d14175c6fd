"""MkDocs calls this for each page of the site."""

import re

_LINK_OUT = re.compile(r"\[([^\]]+)\]\(\.\./([^)#]+)[^)]*\)")


def on_page_markdown(markdown: str, **_: object) -> str:
    """The site holds docs/ alone, so a link to another file of the checkout becomes that file's path."""
    return _LINK_OUT.sub(r"\1 (`\2` in the source)", markdown)
