"""All the voices: when each starts, is mixed and ends."""

from cython import NULL, address, bint, cast, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.libc.string import memmove
from cython.cimports.pygame_retroaudio.kernel.buses.bus import (
    Bus,
    bus_expect_step,
    bus_feeds,
    bus_input,
    pause_hides,
)
from cython.cimports.pygame_retroaudio.kernel.dsp.glide import glide_jump
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import add_stack, ramp_closed, ramp_to, stack_full
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_increment, ra_store
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, report_voice, to_frames, to_ramp
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    CLIP,
    CONTROL_VOICE,
    EFFECTS,
    FADE_VOICE,
    NOTE_RELEASE,
    NOW,
    PAUSE_VOICE,
    PLACE_VOICE,
    SCORE,
    SET_CONTROLLERS,
    STOP_VOICE,
    VOICE_CUT,
    VOICE_RELEASED,
    CommandType,
    Play,
    VoiceChange,
)
from cython.cimports.pygame_retroaudio.kernel.synth.sequencer import (
    sequencer_held,
    sequencer_release,
    sequencer_set_controllers,
)
from cython.cimports.pygame_retroaudio.kernel.voices.controls import (
    controls_place,
    controls_set,
    controls_steady_speed,
)
from cython.cimports.pygame_retroaudio.kernel.voices.joins import add_joined, plan_joins, take_join
from cython.cimports.pygame_retroaudio.kernel.voices.stealing import Room, find_room
from cython.cimports.pygame_retroaudio.kernel.voices.voice import (
    CUT,
    IDLE,
    PLAYING,
    WAITING,
    MixerVoice,
    voice_add,
    voice_family,
    voice_frozen,
    voice_horizon,
    voice_open,
    voice_seconds,
    voice_stack,
)


def pool_play(pool: pointer[Pool], context: pointer[Context], play: pointer[Play]) -> void:
    voice: pointer[MixerVoice] = address(pool.voices[play.voice])
    voice_open(voice, context, play, pool.interpolation, pool.pan_law)
    voice.bus = pool.buses + play.bus
    voice.leader = NULL
    if play.leader and pool.voices[play.leader - 1].stage != IDLE and not pool.voices[play.leader - 1].tail:
        voice.leader = address(pool.voices[play.leader - 1])
    if _counts_down(voice) and voice.wait == 0:
        _start(pool, context, voice)
    else:
        _append(address(pool.waiting), voice)


def pool_change_voice(
    pool: pointer[Pool], context: pointer[Context], type: CommandType, change: pointer[VoiceChange]
) -> void:
    voice: pointer[MixerVoice] = address(pool.voices[change.index])
    if voice.stage == IDLE:
        return
    # A voice that nobody hears takes its new level at once.
    hidden: bint = not voice.sounded or (voice.bus.frozen and pause_hides(voice.bus, voice.bus.effects))
    ramp: int32_t = 0 if hidden or ramp_closed(address(voice.gate)) else context.ramp
    if type == STOP_VOICE:
        _stop(pool, context, voice, to_ramp(context, change.seconds))
    elif type == CONTROL_VOICE:
        controls_set(voice, context, change, ramp)
    elif type == FADE_VOICE:
        glide_jump(address(voice.controls.volume), change.value)
        ramp_to(address(voice.volume), change.value, max(ramp, to_frames(context, change.seconds)))
    elif type == PLACE_VOICE:
        controls_place(voice, context, address(change.placement), ramp)
    elif type == SET_CONTROLLERS and voice.sound_type == SCORE:
        sequencer_set_controllers(
            address(voice.sequencer), context, change.bend, change.modulation, change.pedal
        )
    elif type == PAUSE_VOICE and change.paused != voice.paused:
        voice.paused = change.paused
        ramp_to(address(voice.gate), not voice.paused, 0 if hidden else context.ramp)


def pool_stop_all(pool: pointer[Pool], context: pointer[Context]) -> void:
    i: int32_t
    while pool.waiting.count:
        _stop(pool, context, pool.waiting.voices[pool.waiting.count - 1], 0)
    for i in range(pool.playing.count - 1, -1, -1):
        _stop(pool, context, pool.playing.voices[i], context.ramp)


def pool_start_due(pool: pointer[Pool], context: pointer[Context], marks: int32_t) -> void:
    """Starts the scheduled voices whose time has come. `marks` are the music's on this frame."""
    turn: int32_t = 0
    started: bint = False
    # Note-offs have the first turn, or one would end the note that follows on the same frame. A start can end
    # another voice and so make its follower due, which takes a further turn.
    while turn < 2 or started:
        started = False
        i: int32_t = 0
        while i < pool.waiting.count:
            voice: pointer[MixerVoice] = pool.waiting.voices[i]
            if voice.moment & marks and not voice.paused:
                voice.moment = NOW
            if _counts_down(voice) and voice.join.time == context.time:
                take_join(pool, voice)
            if _counts_down(voice) and voice.wait == 0 and (turn or _ends_a_held_note(pool, voice)):
                _remove(address(pool.waiting), voice)
                _start(pool, context, voice)
                started = True
            else:
                i += 1
        turn += 1


def pool_horizon(pool: pointer[Pool], context: pointer[Context], most: int32_t) -> int32_t:
    """The frames, up to `most`, until a voice starts, or a leader or the exclusive cry may end."""
    i: int32_t
    for i in range(pool.waiting.count):
        voice: pointer[MixerVoice] = pool.waiting.voices[i]
        if _counts_down(voice) and voice.wait < most and not voice.bus.frozen:
            most = cast(int32_t, voice.wait)
        if voice.leader != NULL and voice.leader.stage != WAITING and not voice_frozen(voice.leader):
            most = voice_horizon(voice.leader, context, most)
    if pool.waiting.count:  # a join is planned from the speed of the voice that ends
        for i in range(pool.playing.count):
            voice = pool.playing.voices[i]
            if voice.controls_active and voice.sound_type == CLIP and not voice_frozen(voice):
                most = controls_steady_speed(voice, context, most)
    if pool.exclusive != NULL and not voice_frozen(pool.exclusive):
        most = voice_horizon(pool.exclusive, context, most)
    return most


def pool_add(pool: pointer[Pool], context: pointer[Context], count: int32_t) -> void:
    voice: pointer[MixerVoice]
    kept: int32_t = 0
    i: int32_t
    if pool.waiting.count:
        plan_joins(pool, context, count)
    for i in range(pool.waiting.count):
        voice = pool.waiting.voices[i]
        if _counts_down(voice) and not voice.bus.frozen:
            voice.wait -= count
    for i in range(pool.playing.count):
        voice = pool.playing.voices[i]
        more: bint = voice_frozen(voice) or _add_voice(pool, context, voice, count)
        ra_store(pool.places + pool_index(pool, voice), cast(int64_t, voice_seconds(voice) * 1e9 + 0.5))
        if more:
            pool.playing.voices[kept] = voice
            kept += 1
        else:
            _release(pool, context, voice)
    _empty_stack(pool, count)
    pool.playing.count = kept
    for i in range(pool.waiting.count):
        voice = pool.waiting.voices[i]
        if voice.leader != NULL and voice.leader.tail:  # its sound is over, and only its low-pass rings
            voice.leader = NULL


def pool_sounding(pool: pointer[Pool], bus: pointer[Bus]) -> bint:
    """Whether a voice is being heard through a bus."""
    i: int32_t
    for i in range(pool.playing.count):
        voice: pointer[MixerVoice] = pool.playing.voices[i]
        if voice.sounded and not ramp_closed(address(voice.gate)) and bus_feeds(voice.bus, bus):
            return True
    return False


def pool_cry_mutes_bus(pool: pointer[Pool]) -> bint:
    """Whether a cry mutes the effects bus whole, echoes and all. It cannot if it is heard through that bus."""
    return pool.exclusive != NULL and not bus_feeds(pool.exclusive.bus, pool.buses + EFFECTS)


def pool_update_cry_gates(pool: pointer[Pool], frames: int32_t) -> void:
    i: int32_t
    for i in range(pool.playing.count):
        voice: pointer[MixerVoice] = pool.playing.voices[i]
        muted: bint = _cry_mutes(pool, voice)
        if voice.cry_gate.target == muted:
            ramp_to(address(voice.cry_gate), not muted, frames * (voice.sounded and not voice_frozen(voice)))


def _cry_mutes(pool: pointer[Pool], voice: pointer[MixerVoice]) -> bint:
    """Whether it is an effect that a cry must mute singly."""
    if pool.exclusive == NULL or not voice.is_effect:
        return False
    return not (pool_cry_mutes_bus(pool) and bus_feeds(voice.bus, pool.buses + EFFECTS))


def _add_voice(
    pool: pointer[Pool], context: pointer[Context], voice: pointer[MixerVoice], count: int32_t
) -> bint:
    """Stacked or not, voices are added oldest first, so where the span ends cannot change the rounding."""
    if voice.bus != pool.stack_bus:
        _empty_stack(pool, count)
        pool.stack_bus = voice.bus
    if voice.successor != NULL:
        _empty_stack(pool, count)
        return add_joined(voice, context, bus_input(voice.bus, count), count)
    stacked: bint = voice_stack(voice, address(pool.stack), count)
    if stack_full(address(pool.stack)) or not stacked:
        _empty_stack(pool, count)
    return stacked or voice_add(voice, context, bus_input(voice.bus, count), count)


def _empty_stack(pool: pointer[Pool], count: int32_t) -> void:
    if pool.stack.size:
        add_stack(bus_input(pool.stack_bus, count), address(pool.stack), count)


def _counts_down(voice: pointer[MixerVoice]) -> bint:
    """Whether nothing but its `wait` lies between a voice and its start."""
    return voice.moment == NOW and voice.leader == NULL and not voice.paused


def _ends_a_held_note(pool: pointer[Pool], voice: pointer[MixerVoice]) -> bint:
    i: int32_t
    if voice.sound_type != NOTE_RELEASE:
        return False
    for i in range(pool.playing.count):
        note: pointer[MixerVoice] = pool.playing.voices[i]
        if _is_released_by(note, voice) and note.stage == PLAYING and sequencer_held(address(note.sequencer)):
            return True
    return False


def _is_released_by(note: pointer[MixerVoice], release: pointer[MixerVoice]) -> bint:
    return note.group == release.group or voice_family(note) == release.group


def _append(voices: pointer[VoiceList], voice: pointer[MixerVoice]) -> void:
    voices.voices[voices.count] = voice
    voices.count += 1


def _remove(voices: pointer[VoiceList], voice: pointer[MixerVoice]) -> void:
    i: int32_t = voices.count - 1
    while voices.voices[i] != voice:
        i -= 1
    voices.count -= 1
    memmove(voices.voices + i, voices.voices + i + 1, (voices.count - i) * sizeof(p_void))


def _release(pool: pointer[Pool], context: pointer[Context], voice: pointer[MixerVoice]) -> void:
    i: int32_t
    voice.stage = IDLE
    for i in range(pool.waiting.count):
        if pool.waiting.voices[i].leader == voice:
            pool.waiting.voices[i].leader = voice.leader  # if it never started, the next takes its turn
    if voice == pool.exclusive:
        pool.exclusive = NULL
    report_voice(context, VOICE_RELEASED, pool_index(pool, voice))


def _stop(
    pool: pointer[Pool],
    context: pointer[Context],
    voice: pointer[MixerVoice],
    frames: int32_t,
) -> void:
    brief: bint = frames <= context.ramp
    unheard: bint = not voice.sounded or voice_frozen(voice)
    if voice.stage == WAITING or voice.bus.frozen or (brief and unheard):
        if voice.sounded:
            bus_expect_step(voice.bus)
        _remove(address(pool.waiting) if voice.stage == WAITING else address(pool.playing), voice)
        _release(pool, context, voice)
    elif voice.stage == PLAYING:
        if voice.fade.target != 0 or frames < voice.fade.remaining:
            ramp_to(address(voice.fade), 0, frames)
        if brief:
            voice.stage = CUT
            report_voice(context, VOICE_CUT, pool_index(pool, voice))


def _start(pool: pointer[Pool], context: pointer[Context], voice: pointer[MixerVoice]) -> void:
    i: int32_t
    if voice.sound_type == NOTE_RELEASE:
        for i in range(pool.playing.count):
            if _is_released_by(pool.playing.voices[i], voice):
                sequencer_release(address(pool.playing.voices[i].sequencer), context)
        _release(pool, context, voice)
    elif voice.is_effect and not _make_room(pool, context, voice):
        ra_increment(address(pool.refusals))
        _release(pool, context, voice)
    else:
        voice.stage = PLAYING
        ramp_to(address(voice.cry_gate), not _cry_mutes(pool, voice), 0)
        _append(address(pool.playing), voice)
        if voice.exclusive:
            pool.exclusive = voice


def _make_room(pool: pointer[Pool], context: pointer[Context], voice: pointer[MixerVoice]) -> bint:
    room: Room = find_room(pool, voice)
    if room.found and room.victim != NULL:
        _stop(pool, context, room.victim, context.ramp)
        if room.stolen:
            ra_increment(address(pool.steals))
    return room.found
