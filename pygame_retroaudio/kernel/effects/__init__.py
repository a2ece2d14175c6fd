"""The interface of a bus effect, and a module for each effect."""
