"""The parts of the jukebox's window. Each draws itself and takes the mouse events that fall on it."""
