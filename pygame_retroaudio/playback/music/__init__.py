"""`audio.music`: one transport for sampled music, streams, songs and modules."""
