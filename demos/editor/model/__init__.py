"""The sound that is being edited, its history and its file. Nothing here draws or takes input."""
