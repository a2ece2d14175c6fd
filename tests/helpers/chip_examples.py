"""One asset of each chip format, between them using every field. `stored/` holds them as first saved."""

import pygame_retroaudio as ra

FLUTE = ra.Instrument(
    "flute",
    "Flûte à bec",
    "pulse2",
    ra.Waveform("pulse", duty=0.125),
    ra.Envelope(0.02, 0.2, 0.7, 0.15, "exponential", "linear", "linear"),
    ra.PitchEffects(-1.5, 0.04, 0.25, 6, [0, 3, 7], 15),
    bitcrush=5,
    volume=0.55,
)
ORGAN = ra.Instrument("organ", waveform=ra.Waveform("custom", wavetable=[*range(16), *[12] * 8, *[3] * 8]))
TICK = ra.Instrument("tick", waveform=ra.Waveform("noise", mode="short"), envelope=ra.Envelope(0, 0.05, 0, 0))
INTRO = ra.Pattern(
    "intro",
    "Intro",
    steps=12,
    steps_per_beat=3,
    pulse1=[ra.Note(6, "A5", "flute", arpeggio=[])],
    pulse2=[
        ra.Note(0, "D5", "flute", duration=2, volume=0.4),
        ra.Note(3, "F#5", "flute", slide_to="Bb5", vibrato=False),
        ra.Note(6, "E5", "flute", vibrato=True, arpeggio=[0, 12]),
        ra.Note(10, None),
    ],
    wave=[ra.Note(0, "D3", "organ")],
    noise=[ra.Note(9, "G6", "tick")],
)
REST = ra.Pattern("rest", steps=4)
SONG = ra.Song(
    "Étude",
    "pygame_retroaudio",
    132.5,
    [FLUTE, ORGAN, TICK],
    [INTRO, REST],
    ["intro", "rest", "intro"],
    loop=True,
    loop_point=1,
)
PROJECT = ra.Project(
    "Sketches",
    "pygame_retroaudio",
    [FLUTE, ORGAN, TICK],
    [INTRO],
    [SONG.replace(patterns=[REST, INTRO]), ra.Song("Silence", patterns=[REST])],
    created_at="2026-01-02T03:04:05Z",
    modified_at="2026-02-03T04:05:06Z",
)

EXAMPLES = {
    "flute.instrument.json": FLUTE,
    "band.instruments.json": ra.InstrumentBank([FLUTE, ORGAN, TICK]),
    "chirp.p8sfx.json": ra.Sfx("Chirp", FLUTE, "Eb6", hold=0.12),
    "intro.pattern.json": INTRO,
    "etude.p8song.json": SONG,
    "sketches.project.json": PROJECT,
}
