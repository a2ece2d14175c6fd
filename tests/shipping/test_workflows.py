"""The GitHub workflows are well formed. Nothing here runs them."""

from pathlib import Path

import pytest

WORKFLOWS = sorted(Path(__file__).parents[2].glob(".github/workflows/*.yml"))

pytestmark = [pytest.mark.shipping, pytest.mark.skipif(not WORKFLOWS, reason="an sdist has no workflows")]


def test_they_follow_the_schema(tools):
    tools.run("check-jsonschema", "--builtin-schema", "vendor.github-workflows", *WORKFLOWS)
