"""Many synth voices on a tune's 16 channels: which note gets a voice, and when it gives it up.

It keeps no time. Its caller renders up to each event, so what it decides there cannot depend on the block size.
"""

from cython import NULL, address, bint, double, pointer, sizeof, void
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Ramp, Stereo, ramp_skip, ramp_value
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.synth.oscillator import (
    oscillator_bend,
    oscillator_cut,
    oscillator_release,
    oscillator_set_speed,
    oscillator_start,
)
from cython.cimports.pygame_retroaudio.kernel.synth.part import (
    DRUM_HIT,
    SILENCE,
    SLURRED_NOTE,
    Note,
    Part,
    TuneEvent,
    controls_apply,
    part_add,
    part_follow_controls,
    part_reclaim_notes,
)
from cython.cimports.pygame_retroaudio.kernel.synth.tone import Tone, tone_straight_until


def ensemble_open(ensemble: pointer[Ensemble], tones: pointer[Tone], gain: float32) -> void:
    """The memory is zeroed already."""
    i: int32_t
    ensemble.tones, ensemble.gain, ensemble.speed, ensemble.next_end = tones, gain, 1, INFINITY
    for i in range(NOTE_SLOTS):
        ensemble.notes[i].next = ensemble.spare
        ensemble.spare = address(ensemble.notes[i])


def ensemble_perform(
    ensemble: pointer[Ensemble], context: pointer[Context], event: pointer[TuneEvent]
) -> void:
    """Call `ensemble_follow_controls` between a change of a channel's controls and its next note."""
    part: pointer[Part] = address(ensemble.parts[event.part])
    note: pointer[Note] = part.notes
    if event.change > SILENCE:
        controls_apply(address(part.controls), event)
        part.changed = True
        return
    while note != NULL and event.change >= DRUM_HIT:
        # A drum stops its own last ring too, unless that is still the louder.
        again: bint = (
            note.event.key == event.key
            and _loudness(note) <= note.tone.scale / note.event.value * event.value
        )
        if event.change == SILENCE or again or (event.family and note.event.family == event.family):
            _cut(note, context)
        note = note.next
    if event.change != SILENCE:
        _start(ensemble, context, event)


def ensemble_resume(
    ensemble: pointer[Ensemble], context: pointer[Context], event: pointer[TuneEvent], age: double
) -> void:
    """Takes up a note in its middle. If that key is down already, it stays down."""
    note: pointer[Note] = ensemble.parts[event.part].notes
    while note != NULL and not (note.held and note.event.key == event.key and note.event.tone == event.tone):
        note = note.next
    if note != NULL:
        note.end = event.end
        return
    note = _start(ensemble, context, event)
    if note != NULL:
        # It rises from silence over its first segment, which must not be a mere frame or two.
        corner: double = tone_straight_until(address(note.tone), age, note.tone.hold)
        note.oscillator.age = corner if corner < age + 0.001 else age


def ensemble_end_by(ensemble: pointer[Ensemble], time: double) -> void:
    """Makes every note that is held end by then."""
    i: int32_t
    for i in range(PARTS):
        note: pointer[Note] = ensemble.parts[i].notes
        while note != NULL:
            note.end = min(note.end, time)
            note = note.next
    ensemble.next_end = min(ensemble.next_end, time)


def ensemble_release(ensemble: pointer[Ensemble], context: pointer[Context], time: double) -> void:
    """Releases the notes that end by then."""
    i: int32_t
    ensemble.next_end = INFINITY
    for i in range(PARTS):
        note: pointer[Note] = ensemble.parts[i].notes
        while note != NULL:
            if note.held and note.end <= time:
                note.held = False
                oscillator_release(address(note.oscillator), context)
            elif note.held:
                ensemble.next_end = min(ensemble.next_end, note.end)
            note = note.next


def ensemble_set_speed(ensemble: pointer[Ensemble], context: pointer[Context], speed: double) -> void:
    """Changes pitch and the envelopes' time together."""
    i: int32_t
    ensemble.speed = speed
    for i in range(PARTS):
        note: pointer[Note] = ensemble.parts[i].notes
        while note != NULL:
            if not note.cut:
                oscillator_set_speed(address(note.oscillator), context, speed)
            note = note.next


def ensemble_follow_controls(
    ensemble: pointer[Ensemble], context: pointer[Context], time: double, frame_time: double, most: int32_t
) -> int32_t:
    """Returns the frames, up to `most`, until it is needed again. `frame_time` is seconds a frame."""
    i: int32_t
    for i in range(PARTS):
        part: pointer[Part] = address(ensemble.parts[i])
        if part.changed:
            part_follow_controls(part, context, ensemble.gain, time, frame_time)
        if part.wait:
            most = min(most, part.wait)
    return most


def ensemble_render(
    ensemble: pointer[Ensemble],
    context: pointer[Context],
    out: pointer[Stereo],
    volumes: pointer[Ramp],
    gates: pointer[Ramp],
    count: int32_t,
) -> void:
    """Points `out` at the next frames. `volumes` and `gates` have one ramp a channel."""
    i: int32_t
    out.left, out.right = context.score_left, context.score_right
    memset(out.left, 0, count * sizeof(float32))
    memset(out.right, 0, count * sizeof(float32))
    for i in range(PARTS):
        part: pointer[Part] = address(ensemble.parts[i])
        if part.wait:
            part.wait -= count
            part.changed = part.wait == 0
        if part.notes == NULL:
            ramp_skip(volumes + i, count)
            ramp_skip(gates + i, count)
            continue
        part_add(part, context, out[0], volumes + i, gates + i, count)
        part_reclaim_notes(part, address(ensemble.spare))
        if part.notes == NULL:  # its ramps stand still from here, so they are to be finished
            part.level.remaining = part.left.remaining = part.right.remaining = 0


def _start(
    ensemble: pointer[Ensemble], context: pointer[Context], event: pointer[TuneEvent]
) -> pointer[Note]:
    part: pointer[Part] = address(ensemble.parts[event.part])
    note: pointer[Note] = part.notes
    slurred: bint = (
        event.change == SLURRED_NOTE and note != NULL and not note.cut and note.event.tone == event.tone
    )
    if not slurred:
        note = _take_slot(ensemble, context, part)
        if note == NULL:
            return NULL
    note.event, note.end, note.held, note.cut = event, event.end, event.change != DRUM_HIT, False
    note.tone = ensemble.tones[event.tone]
    note.tone.legato = slurred
    note.tone.frequency *= event.frequency
    note.tone.frequency_to *= event.frequency
    note.tone.scale *= event.value
    note.tone.quantum *= event.value
    oscillator_start(address(note.oscillator), context, address(note.tone), ensemble.speed)
    oscillator_bend(address(note.oscillator), context, part.bend, part.modulation)
    if note.held:
        ensemble.next_end = min(ensemble.next_end, note.end)
    return note


def _take_slot(ensemble: pointer[Ensemble], context: pointer[Context], part: pointer[Part]) -> pointer[Note]:
    """If too many notes sound, it cuts the quietest, released ones first. NULL if no slot is free."""
    victim: pointer[Note] = NULL
    lowest: float32 = INFINITY
    sounding: int32_t = 0
    note: pointer[Note]
    i: int32_t
    for i in range(PARTS):
        note = ensemble.parts[i].notes
        while note != NULL:
            if not note.cut:
                sounding += 1
                priority: float32 = _loudness(note) * ensemble.parts[i].controls.gain
                if note.held:
                    priority *= 1000
                if priority <= lowest:
                    victim, lowest = note, priority
            note = note.next
    if sounding >= NOTES:
        _cut(victim, context)
        part_reclaim_notes(address(ensemble.parts[victim.event.part]), address(ensemble.spare))
    note = ensemble.spare
    if note != NULL:
        ensemble.spare = note.next
        note.next = part.notes
        part.notes = note
    return note


def _loudness(note: pointer[Note]) -> float32:
    """A note in its attack counts as what it will be."""
    if note.oscillator.age <= note.tone.attack:
        return note.tone.scale
    return ramp_value(address(note.oscillator.gain))


def _cut(note: pointer[Note], context: pointer[Context]) -> void:
    if not note.cut:
        note.cut, note.held = True, False
        oscillator_cut(address(note.oscillator), context)
