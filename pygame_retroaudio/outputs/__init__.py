"""Where the sound goes: a mixer channel, nowhere, an array, or a buzzer."""
