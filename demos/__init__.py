"""The demo games. Installed as `pygame_retroaudio.demos`."""
