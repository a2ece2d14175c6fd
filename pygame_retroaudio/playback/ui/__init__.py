"""UI sounds: finding, choosing and watching themes, and playing their sounds."""
