"""One module a file format, each turning a score into bytes."""
