"""`python -m benchmarks [NAME...]` prints the table of ratios."""

import os
import sys
from importlib import import_module

os.environ["PYGAME_HIDE_SUPPORT_PROMPT"] = "1"

from .measure import MissingPeerError

NAMES = (
    "mixing",
    "music",
    "effects",
    "desk",
    "stems",
    "tunes",
    "calls",
    "layer_calls",
    "layer_gains",
    "startup",
    "loading",
    "timing",
    "stalls",
    "scaling",
    "soak",
)


def main(names: list[str]) -> None:
    if not set(names) <= set(NAMES):
        sys.exit(f"the benchmarks are: {', '.join(NAMES)}")
    print("| Work | Ours | Peer | Ratio | Target |\n|---|---|---|---|---|")
    for name in names or NAMES:
        try:
            for row in import_module(f".{name}", __package__).rows():
                print(row, flush=True)
        except MissingPeerError as needed:
            print(f"| {name} | not run | it needs {needed} | | |")


if __name__ == "__main__":
    main(sys.argv[1:])
