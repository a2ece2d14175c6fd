"""All the voices: when each starts, and who yields when there are too many."""

from cython import NULL, address, bint, cast, double, pointer, sizeof, void
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memmove
from cython.cimports.pygame_retroaudio.kernel.buses.bus import Bus, bus_frozen, bus_input
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stack, add_stack, ramp_to, stack_full
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_count
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, report, to_frames, to_ramp
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    EFFECTS,
    LOWEST_PRIORITY,
    MASTER,
    NEVER,
    NOW,
    QUIETEST,
    RELEASE_GROUP,
    SET_PAN,
    SET_VOLUME,
    SLOTS,
    STOP_VOICE,
    STOP_VOICES,
    VOICE_CUT,
    VOICE_FREE,
    Command,
)
from cython.cimports.pygame_retroaudio.kernel.synth.sequencer import sequencer_release
from cython.cimports.pygame_retroaudio.kernel.voices.voice import (
    CUT,
    IDLE,
    PLAYING,
    WAITING,
    Voice,
    voice_add,
    voice_horizon,
    voice_loudness,
    voice_open,
    voice_set_pan,
    voice_set_pitch,
    voice_stack,
)


def pool_obey(
    pool: pointer[Pool], context: pointer[Context], buses: pointer[Bus], command: pointer[Command]
) -> void:
    voice: pointer[Voice] = address(pool.voices[command.target])
    value: double = command.values[0]
    i: int32_t
    if command.order <= RELEASE_GROUP:
        voice_open(voice, context, command, pool.interpolation, pool.pan_law)
        if voice.moment == NOW and voice.wait == 0:
            _start(pool, context, buses, voice)
        else:
            _append(address(pool.waiting), voice)
    elif command.order == STOP_VOICES:
        while pool.waiting.count:
            _stop(pool, context, buses, pool.waiting.voices[pool.waiting.count - 1], 0)
        for i in range(pool.playing.count - 1, -1, -1):
            _stop(pool, context, buses, pool.playing.voices[i], context.ramp)
    elif voice.stage != IDLE:
        # A voice that nobody hears yet takes its new level at once.
        ramp: int32_t = context.ramp if voice.sounded and not bus_frozen(buses, voice.bus) else 0
        if command.order == STOP_VOICE:
            _stop(pool, context, buses, voice, to_ramp(context, value))
        elif command.order == SET_VOLUME:
            ramp_to(address(voice.volume), value, max(ramp, to_frames(context, command.values[1])))
        elif command.order == SET_PAN:
            voice_set_pan(voice, value, command.values[1], pool.pan_law, ramp)
        else:
            voice_set_pitch(voice, context, value)


def pool_start_due(
    pool: pointer[Pool], context: pointer[Context], buses: pointer[Bus], marks: int32_t
) -> void:
    """Starts the scheduled voices whose time has come. `marks` are the music's on this frame."""
    turn: int32_t
    # Note-offs have the first turn, or one would end the note that follows on the same frame.
    for turn in range(2):
        i: int32_t = 0
        while i < pool.waiting.count:
            voice: pointer[Voice] = pool.waiting.voices[i]
            if voice.moment & marks:
                voice.moment = NOW
            if voice.moment == NOW and voice.wait == 0 and (turn or _ends_a_held_note(pool, voice)):
                _remove(address(pool.waiting), voice)
                _start(pool, context, buses, voice)
            else:
                i += 1


def pool_horizon(
    pool: pointer[Pool], context: pointer[Context], buses: pointer[Bus], most: int32_t
) -> int32_t:
    """The frames, up to `most`, until a voice starts or the cry may give its focus back."""
    i: int32_t
    for i in range(pool.waiting.count):
        voice: pointer[Voice] = pool.waiting.voices[i]
        if voice.moment == NOW and voice.wait < most and not bus_frozen(buses, voice.bus):
            most = cast(int32_t, voice.wait)
    if pool.focus != NULL and not bus_frozen(buses, pool.focus.bus):
        most = voice_horizon(pool.focus, context, most)
    return most


def pool_add(pool: pointer[Pool], context: pointer[Context], buses: pointer[Bus], count: int32_t) -> void:
    voice: pointer[Voice]
    stack: pointer[Stack] = address(pool.stack)
    kept: int32_t = 0
    i: int32_t
    for i in range(pool.playing.count):
        voice = pool.playing.voices[i]
        if bus_frozen(buses, voice.bus) or _add_voice(voice, context, buses, stack, count):
            pool.playing.voices[kept] = voice
            kept += 1
        else:
            _let_go(pool, context, voice)
    if stack.size:
        add_stack(bus_input(buses + EFFECTS, count), stack, count)
    pool.playing.count = kept
    for i in range(pool.waiting.count):
        voice = pool.waiting.voices[i]
        if voice.moment == NOW and not bus_frozen(buses, voice.bus):
            voice.wait -= count


def pool_sounding(pool: pointer[Pool], bus: int32_t) -> bint:
    """Whether a voice is being heard through a bus, which may be the master."""
    i: int32_t
    for i in range(pool.playing.count):
        if pool.playing.voices[i].sounded and (bus == MASTER or bus == pool.playing.voices[i].bus):
            return True
    return False


def _add_voice(
    voice: pointer[Voice],
    context: pointer[Context],
    buses: pointer[Bus],
    stack: pointer[Stack],
    count: int32_t,
) -> bint:
    """Stacked or not, effects are added oldest first, so where the span ends cannot change the rounding."""
    stacked: bint = voice.bus == EFFECTS and voice_stack(voice, stack, count)
    if stack_full(stack) or (stack.size and not stacked):
        add_stack(bus_input(buses + EFFECTS, count), stack, count)
    return stacked or voice_add(voice, context, bus_input(buses + voice.bus, count), count)


def _ends_a_held_note(pool: pointer[Pool], voice: pointer[Voice]) -> bint:
    i: int32_t
    if voice.order != RELEASE_GROUP:
        return False
    for i in range(pool.playing.count):
        note: pointer[Voice] = pool.playing.voices[i]
        if note.group == voice.group and note.stage == PLAYING and note.sequencer.length == INFINITY:
            return True
    return False


def _append(voices: pointer[VoiceList], voice: pointer[Voice]) -> void:
    voices.voices[voices.count] = voice
    voices.count += 1


def _remove(voices: pointer[VoiceList], voice: pointer[Voice]) -> void:
    i: int32_t = voices.count - 1
    while voices.voices[i] != voice:
        i -= 1
    voices.count -= 1
    memmove(voices.voices + i, voices.voices + i + 1, (voices.count - i) * sizeof(p_void))


def _let_go(pool: pointer[Pool], context: pointer[Context], voice: pointer[Voice]) -> void:
    voice.stage = IDLE
    if voice == pool.focus:
        pool.focus = NULL
    report(context, VOICE_FREE, voice - address(pool.voices[0]), 0)


def _stop(
    pool: pointer[Pool],
    context: pointer[Context],
    buses: pointer[Bus],
    voice: pointer[Voice],
    frames: int32_t,
) -> void:
    brief: bint = frames <= context.ramp
    if voice.stage == WAITING or bus_frozen(buses, voice.bus) or (brief and not voice.sounded):
        _remove(address(pool.waiting) if voice.stage == WAITING else address(pool.playing), voice)
        _let_go(pool, context, voice)
    elif voice.stage == PLAYING:
        if voice.fade.target != 0 or frames < voice.fade.left:
            ramp_to(address(voice.fade), 0, frames)
        if brief:
            voice.stage = CUT
            report(context, VOICE_CUT, voice - address(pool.voices[0]), 0)


def _start(
    pool: pointer[Pool], context: pointer[Context], buses: pointer[Bus], voice: pointer[Voice]
) -> void:
    i: int32_t
    if voice.order == RELEASE_GROUP:
        for i in range(pool.playing.count):
            if pool.playing.voices[i].group == voice.group:
                sequencer_release(address(pool.playing.voices[i].sequencer), context)
        _let_go(pool, context, voice)
    elif voice.bus == EFFECTS and not _make_room(pool, context, buses, voice):
        ra_count(address(pool.refusals))
        _let_go(pool, context, voice)
    else:
        voice.stage = PLAYING
        _append(address(pool.playing), voice)
        if voice.exclusive:
            pool.focus = voice


def _make_room(
    pool: pointer[Pool], context: pointer[Context], buses: pointer[Bus], voice: pointer[Voice]
) -> bint:
    """Finds an effect a place: its group's, a free one or a stolen one."""
    victim: pointer[Voice] = NULL
    taken: int32_t = 0
    i: int32_t
    for i in range(pool.playing.count):
        other: pointer[Voice] = pool.playing.voices[i]
        if other.stage != PLAYING or other.bus != EFFECTS:
            continue
        if voice.group and other.group == voice.group:
            if other.priority > voice.priority:
                return False
            _stop(pool, context, buses, other, context.ramp)
            return True
        taken += 1
        if other.priority <= voice.priority and (
            victim == NULL or _goes_before(other, victim, pool.stealing)
        ):
            victim = other
    if taken < pool.size:
        return True
    # An explicit slot is the game's own choice, so it gets a place even where stealing is off.
    if victim == NULL or (pool.stealing == NEVER and not 0 < voice.group <= SLOTS):
        return False
    ra_count(address(pool.steals))
    _stop(pool, context, buses, victim, context.ramp)
    return True


def _goes_before(voice: pointer[Voice], older: pointer[Voice], stealing: int32_t) -> bint:
    if stealing == QUIETEST:
        return voice_loudness(voice) < voice_loudness(older)
    return stealing == LOWEST_PRIORITY and voice.priority < older.priority
