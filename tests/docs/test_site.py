"""The manual builds as a site that can be searched, and that needs no other host."""

import json
import re
import runpy
import subprocess
import sys

import pytest
from manual import ROOT

pytest.importorskip("mkdocs")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Strict mode refuses a page that mkdocs.yml leaves out, and a link to no page or no heading."""
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "mkdocs", "build", "--site-dir", folder]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stderr
    return folder


def test_nothing_is_fetched_from_another_host(site):
    fetch = re.compile(r"""(?:\bsrc=|<link[^>]*\bhref=|\burl\(|@import )["']?(?:https?:)?//[^"')]+""")
    files = [*site.rglob("*.html"), *site.rglob("*.css")]
    assert len(files) > 20
    assert [found for file in files for found in fetch.findall(file.read_text("utf-8"))] == []


def test_search_leads_to_the_words_of_a_docstring(site):
    index = json.loads((site / "search" / "search_index.json").read_text("utf-8"))
    texts = {entry["location"]: entry["text"] for entry in index["docs"]}
    assert "Seconds to fade out" in texts["api.html#voicestop"]


def test_a_link_that_leaves_the_manual_becomes_a_path():
    hook = runpy.run_path(str(ROOT / "tooling" / "manual" / "hooks.py"))["on_page_markdown"]
    page = hook("See [the promises](../tests/README.md#top) and [music](music.md).")
    assert page == "See the promises (`tests/README.md` in the source) and [music](music.md)."
