"""Finding and binding SDL_mixer, libopenmpt and libxmp."""
