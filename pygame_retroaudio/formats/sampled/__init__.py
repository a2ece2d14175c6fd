"""The parts behind `Sample` and `Decoder`: what each container says of itself, and the codecs."""
