"""A few seconds in which every part of the kernel has work."""

from importlib.resources import files

from scenes import hiss, sample, sine

import pygame_retroaudio as ra

ASSETS = files("pygame_retroaudio.assets")


def busy_frames(audio):
    """Yields after each of 320 ticks. No module reaches its loop, where libopenmpt allocates."""
    music, buses = audio.music, audio.buses
    sounds = [sample(sine(300, 0.3, 22050, 0.2), 22050), sample(hiss(9000, 2)), ra.Sfx.preset("explosion")]
    cave = buses.add("cave", parent="effects")
    synth = audio.synth(ra.Instrument(bitcrush=4, pitch=ra.PitchEffects(arpeggio=[0, 7])))
    chords = audio.synth(ra.Instrument(fm=ra.FM(feedback=0.5), filter=ra.Filter(), volume=0.2), 2, bus=cave)
    waves = ASSETS / "sounds/waves.ogg"
    script = {
        0: lambda: (music.play(ASSETS / "music/meadow.p8song.json"), music.duck(["ui", "effects"])),
        10: lambda: (setattr(buses.effects, "echo", ra.Echo(0.01)), setattr(buses.master, "lowpass", 3000)),
        20: lambda: (
            setattr(buses.music, "eq", ra.EQ(3, -3, 6)),
            setattr(buses.ui, "bitcrush", ra.Bitcrush()),
        ),
        25: lambda: (
            setattr(cave, "reverb", ra.Reverb(0.3)),
            setattr(cave, "distortion", ra.Distortion()),
            setattr(buses.master, "compressor", ra.Compressor(makeup=6)),
            audio.babble("Who is there?", "owl", bus=cave),
        ),
        30: lambda: music.transition(ASSETS / "music/nightdrive.it", 0.3, at="beat"),
        70: lambda: (music.fade_channel(1, 0.3, 0.1), music.mute(2), setattr(music, "tempo", 1.3)),
        80: lambda: (setattr(music, "pitch", 1.7), setattr(music, "pan", -0.5)),
        90: lambda: audio.play_cry(ra.Cry.generate("newt"), pitch=3),
        130: lambda: music.seek(20.0),
        150: lambda: music.jingle(sounds[0], fade=0.05, times=3, loop_start=0.1, loop_end=0.11),
        180: lambda: music.transition(waves, 0.2),
        210: lambda: music.transition(ra.Stems({"near": waves, "far": waves}), 0.1),
        225: lambda: (music.fade_channel("far", 0.2, 0.1), cave.glide(0.2, volume=0.5, lowpass=500)),
        240: lambda: music.play(ASSETS / "music/parade.mid", start=10, loop_start=10, loop_end=10.3),
        260: lambda: (music.seek(10.1), music.glide(0.3, gain=0.8, pan=0, pitch=1, tempo=0.8)),
        300: audio.stop_all,
    }
    for frame in range(320):
        script.get(frame, lambda: None)()
        voice = audio.play(
            sounds[frame % 3], 0.3, frame % 5 / 2 - 1, (0.6, 1, 1.7, 3.1)[frame % 4], loop=frame % 7 == 0
        )
        if frame % 25 == 0:
            audio.ui.play("confirm")
            synth.note_on("C4")
            synth.note_off(delay=0.1)
            voice.glide(0.1, volume=0.1, pan=0, pitch=2, lowpass=700)
            chords.note_on(200 + frame)
            chords.bend, chords.sustain = frame % 3, not chords.sustain
        audio.tick()
        yield
