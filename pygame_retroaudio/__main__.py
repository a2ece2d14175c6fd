"""`python -m pygame_retroaudio`."""

import sys

from .cli import main

sys.exit(main())
