"""Prints the CPU milliseconds from playing a MIDI file to its first block, with nothing imported beforehand."""

import sys
import time

import pygame_retroaudio as ra

if __name__ == "__main__":
    audio = ra.RetroAudio("offline")
    start = time.thread_time()
    audio.music.play(sys.argv[1])
    audio.render(512)
    print((time.thread_time() - start) * 1e3)
