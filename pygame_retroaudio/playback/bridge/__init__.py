"""The game side's end of the two queues: the batch, the table of voices, and the clock that sends them.

What changes state here is compiled. Python looks for signals only in interpreted code, so a KeyboardInterrupt
comes before or after each change, and never in the middle.
"""
