"""What a game steers: voices, music, cries, UI sounds, synths and buses."""
