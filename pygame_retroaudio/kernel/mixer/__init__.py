"""The render function, SDL's callback, and the game side's handle on both."""
