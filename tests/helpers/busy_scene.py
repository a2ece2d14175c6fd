"""A few seconds in which every part of the kernel has work."""

from importlib.resources import files

from scenes import hiss, sample, sine

import pygame_retroaudio as ra

ASSETS = files("pygame_retroaudio.assets")


def busy_frames(audio):
    """Yields after each of 240 ticks. No module reaches its loop, where libopenmpt allocates."""
    music, buses = audio.music, audio.buses
    sounds = [sample(sine(300, 0.3, 22050, 0.2), 22050), sample(hiss(9000, 2)), ra.Sfx.preset("explosion")]
    synth = audio.synth(ra.Instrument(bitcrush=4, pitch=ra.PitchEffects(arpeggio=[0, 7])))
    script = {
        0: lambda: (music.play(ASSETS / "music/meadow.p8song.json"), music.duck(["ui", "effects"])),
        10: lambda: (setattr(buses.effects, "echo", ra.Echo(0.01)), setattr(buses.master, "lowpass", 3000)),
        20: lambda: (
            setattr(buses.music, "eq", ra.EQ(3, -3, 6)),
            setattr(buses.ui, "bitcrush", ra.Bitcrush()),
        ),
        30: lambda: music.transition(ASSETS / "music/nightdrive.it", 0.3, at="beat"),
        70: lambda: (music.fade_channel(1, 0.3, 0.1), music.mute(2), setattr(music, "tempo", 1.3)),
        80: lambda: (setattr(music, "pitch", 1.7), setattr(music, "pan", -0.5)),
        90: lambda: audio.play_cry(ra.Cry.generate("newt"), pitch=3),
        130: lambda: music.seek(20.0),
        150: lambda: music.jingle(sounds[0], fade=0.05, times=3, loop_start=0.1, loop_end=0.11),
        180: lambda: music.transition(ASSETS / "sounds/waves.ogg", 0.2),
        220: audio.stop_all,
    }
    for frame in range(240):
        script.get(frame, lambda: None)()
        audio.play(
            sounds[frame % 3], 0.3, frame % 5 / 2 - 1, (0.6, 1, 1.7, 3.1)[frame % 4], loop=frame % 7 == 0
        )
        if frame % 25 == 0:
            audio.ui.play("confirm")
            synth.note_on("C4")
            synth.note_off(delay=0.1)
        audio.tick()
        yield
