# This has state.py compiled, so that no KeyboardInterrupt can fall in the middle of a change.
