"""The parts behind `Sample` and `Decoder`: a module for each container, and the codecs that they share.

Start at `kinds.open_codec`, which picks a container's module. That reads a `Container` and returns a `Codec`.

libsndfile decodes most kinds, but it guesses some lengths, seeks inexactly and refuses files with junk in them.
So each container is measured here, and the library is given a clean stream that starts where it is wanted.
"""
