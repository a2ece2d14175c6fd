"""One playing sound, sampled or synthesised, with its volume, pan and fade."""

from cython import NULL, address, bint, cast, double, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t, int64_t, uint64_t
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.pygame_retroaudio.kernel.dsp.filter import cutoff_tail
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Stack,
    Stereo,
    add_scaled,
    add_steady,
    fill,
    ramp_closed,
    ramp_horizon,
    ramp_scale,
    ramp_to,
    ramp_value,
)
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import (
    Clip,
    Reader,
    reader_ahead,
    reader_loop,
    reader_next,
    reader_open,
    reader_over,
    reader_stack,
    reader_until,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_frames
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    CLIP,
    FOREVER,
    NOW,
    ON_CLOCK,
    SCORE,
    Play,
)
from cython.cimports.pygame_retroaudio.kernel.synth.sequencer import (
    Score,
    Sequencer,
    lane_level,
    sequencer_horizon,
    sequencer_open,
    sequencer_poll,
    sequencer_render,
    sequencer_seek,
    sequencer_time,
)
from cython.cimports.pygame_retroaudio.kernel.synth.tone import Tone
from cython.cimports.pygame_retroaudio.kernel.voices.controls import (
    controls_begin_piece,
    controls_end_piece,
    controls_open,
    controls_steady_speed,
)


def voice_open(
    voice: pointer[MixerVoice],
    context: pointer[Context],
    play: pointer[Play],
    interpolation: int32_t,
    pan_law: int32_t,
) -> void:
    voice.stage = WAITING
    voice.sound_type = play.sound_type
    voice.priority = play.priority
    voice.group = play.group
    voice.is_effect = play.is_effect
    voice.exclusive = play.exclusive
    voice.looping = play.jumps == FOREVER
    voice.sounded = voice.paused = False
    voice.tail = 0
    voice.join.time = -1
    voice.moment = play.moment
    voice.wait = cast(int64_t, play.delay * context.rate + 0.5)
    if voice.moment == ON_CLOCK:
        voice.moment = NOW
        voice.wait = max(voice.wait - context.time, 0)
    if play.sound_type == CLIP:
        _open_clip(voice, context, play, interpolation)
    elif play.sound_type == SCORE:
        _open_score(voice, context, play)
    frames: int64_t = cast(int64_t, play.duration * context.rate + 0.5)
    voice.stop_ramp = cast(int32_t, min(frames, context.ramp))
    voice.until_stop = frames - voice.stop_ramp if play.duration else -1
    ramp_to(address(voice.gate), 1, 0)
    ramp_to(address(voice.fade), 0, 0)
    # The middle of a sound is seldom silent, so a start there is ramped.
    ramp_to(address(voice.fade), 1, max(to_frames(context, play.fade), context.ramp if play.start else 0))
    controls_open(voice, context, play, pan_law)


def voice_loudness(voice: pointer[MixerVoice]) -> float32:
    """Its gain times a sample's peak, or times a synthesised sound's envelope."""
    gain: float32 = ramp_value(address(voice.volume)) * ramp_value(address(voice.fade)) * voice.distance_gain
    if voice.sound_type == CLIP:
        return gain * voice.reader.clip.peak
    tone: pointer[Tone] = voice.sequencer.score.tones
    return gain * tone.scale * (lane_level(address(voice.sequencer), 0) if voice.sounded else tone.level)


def voice_horizon(voice: pointer[MixerVoice], context: pointer[Context], most: int32_t) -> int32_t:
    """The frames, up to `most`, before which it cannot end."""
    most = _own_horizon(voice, ramp_horizon(address(voice.fade), most))
    if voice.until_stop == 0:
        most = min(most, voice.stop_ramp)
    if voice.tail:
        return min(most, voice.tail)
    if voice.controls_active:
        most = controls_steady_speed(voice, context, most)
    if voice.sound_type == CLIP:
        return max(reader_until(address(voice.reader), reader_ahead(address(voice.reader)), most), 1)
    sequencer_poll(address(voice.sequencer), context, voice.looping)
    return 1 if voice.sequencer.over else max(sequencer_horizon(address(voice.sequencer), most), 1)


def voice_stack(voice: pointer[MixerVoice], stack: pointer[Stack], count: int32_t) -> bint:
    """Stacks the next frames in place of `voice_add`, if they are a plain run of a sample at a steady level."""
    if voice.sound_type != CLIP or voice.controls_active or not (_is_steady(voice) and voice.fade.target):
        return False
    if 0 <= voice.until_stop <= count:
        return False
    gain: float32 = voice.volume.target * voice.fade.target * voice.cry_gate.target
    if not reader_stack(
        address(voice.reader), stack, gain * voice.left.target, gain * voice.right.target, count
    ):
        return False
    voice.sounded = True
    if voice.until_stop > 0:
        voice.until_stop -= count
    return True


def voice_add(voice: pointer[MixerVoice], context: pointer[Context], out: Stereo, count: int32_t) -> bint:
    """Mixes the next frames into `out`, and says whether there are more."""
    sequencer: pointer[Sequencer] = address(voice.sequencer)
    piece: Stereo = out
    frames: int32_t
    voice.sounded = True
    while True:
        if voice.until_stop == 0:
            voice.until_stop = -1
            if voice.fade.target != 0 or voice.stop_ramp < voice.fade.remaining:
                ramp_to(address(voice.fade), 0, voice.stop_ramp)
        if voice.sound_type == SCORE:
            sequencer_poll(sequencer, context, voice.looping)
        if ramp_closed(address(voice.fade)):
            return False
        over: bint = sequencer.over if voice.sound_type == SCORE else reader_over(address(voice.reader))
        if over and not voice.tail:
            # Cutting a low-pass short would make the very click that it is there to muffle.
            voice.tail = cutoff_tail(address(voice.controls.lowpass)) if voice.controls_active else 0
            if not voice.tail:
                return False
        if ramp_closed(address(voice.gate)):
            return voice.stage != CUT
        if count == 0:
            return True
        frames = _own_horizon(voice, count)
        if voice.controls_active:
            frames = controls_begin_piece(voice, context, frames)
        if over:
            frames = min(frames, voice.tail)
            voice.tail -= frames
            piece.left = piece.right = context.left
            memset(piece.left, 0, frames * sizeof(float32))
        elif voice.sound_type == SCORE:
            frames = sequencer_horizon(sequencer, frames)
            sequencer_render(sequencer, context, address(piece), NULL, NULL, frames)
        else:
            frames = reader_next(address(voice.reader), context, address(piece), frames)
        if voice.controls_active:
            controls_end_piece(voice, context, address(piece), frames)
        _add_piece(voice, context, out, piece, frames)
        if over and not voice.tail:
            return False
        out.left += frames
        out.right += frames
        count -= frames
        if voice.until_stop > 0:
            voice.until_stop -= frames


def voice_seconds(voice: pointer[MixerVoice]) -> double:
    """How far into its sound it is."""
    reader: pointer[Reader] = address(voice.reader)
    if voice.sound_type == CLIP:
        return min(cast(int64_t, reader.position >> 32), reader.clip.frames) / reader.clip.rate
    return min(sequencer_time(address(voice.sequencer)), voice.sequencer.length)


def _open_clip(
    voice: pointer[MixerVoice], context: pointer[Context], play: pointer[Play], interpolation: int32_t
) -> void:
    reader: pointer[Reader] = address(voice.reader)
    reader_open(reader, cast(pointer[Clip], play.sound), interpolation, context.rate)
    first: int64_t = min(cast(int64_t, play.start * reader.clip.rate + 0.5), reader.clip.frames)
    jumps: int64_t = play.jumps
    if jumps and first >= play.loop_end:  # the first pass is over already
        first, jumps = play.loop_start, jumps if voice.looping else jumps - 1
    reader_loop(reader, play.loop_start, play.loop_end, jumps)
    reader.position = cast(uint64_t, first) << 32


def _open_score(voice: pointer[MixerVoice], context: pointer[Context], play: pointer[Play]) -> void:
    sequencer: pointer[Sequencer] = address(voice.sequencer)
    sequencer_open(sequencer, context, cast(pointer[Score], play.sound))
    sequencer.plays_left = cast(int32_t, min(sequencer.plays_left * (cast(int64_t, play.jumps) + 1), FOREVER))
    if play.start:
        sequencer_seek(sequencer, context, min(play.start, sequencer.length))


def _own_horizon(voice: pointer[MixerVoice], most: int32_t) -> int32_t:
    """The frames, up to `most`, until a pause takes hold or its duration is up."""
    most = ramp_horizon(address(voice.gate), most)
    return cast(int32_t, voice.until_stop) if 0 < voice.until_stop < most else most


def _is_steady(voice: pointer[MixerVoice]) -> bint:
    return not (
        voice.volume.remaining
        or voice.fade.remaining
        or voice.gate.remaining
        or voice.cry_gate.remaining
        or voice.left.remaining
    )


def _add_piece(
    voice: pointer[MixerVoice], context: pointer[Context], out: Stereo, piece: Stereo, count: int32_t
) -> void:
    if _is_steady(voice):
        gain: float32 = voice.volume.target * voice.fade.target * voice.cry_gate.target
        add_steady(out, piece, gain * voice.left.target, gain * voice.right.target, count)
        return
    fill(context.curve, 1, count)
    ramp_scale(address(voice.volume), context.curve, count)
    ramp_scale(address(voice.fade), context.curve, count)
    ramp_scale(address(voice.gate), context.curve, count)
    ramp_scale(address(voice.cry_gate), context.curve, count)
    memcpy(context.side_curve, context.curve, count * sizeof(float32))
    ramp_scale(address(voice.left), context.curve, count)
    ramp_scale(address(voice.right), context.side_curve, count)
    add_scaled(out.left, piece.left, context.curve, count)
    add_scaled(out.right, piece.right, context.side_curve, count)
