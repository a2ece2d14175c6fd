"""Effects, cries and UI sounds as they play, and the pool that they share."""
