"""The parts behind `Sample` and `Decoder`: a module for each container, and the codecs that they share.

libsndfile decodes most kinds, but it guesses some lengths, seeks inexactly and refuses ragged files.
So each container is measured here, and the library is shown a tidy stream that starts where it is wanted.
"""
