"""The bundled themes, tunes and sounds. Installed as `pygame_retroaudio.assets`."""
