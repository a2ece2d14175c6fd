"""One module a tune: its instruments, its score and a `build()` that returns the file."""
