"""The music transport, the interface of a deck, and a module for each kind of music."""
