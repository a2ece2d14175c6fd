# A Score is declared in sequencer.pxd, beside the code that plays it.
