"""The scores and recipes behind the bundled tunes and sounds. `python -m assets.sources` rebuilds them."""
