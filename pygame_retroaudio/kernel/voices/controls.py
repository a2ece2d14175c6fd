"""A voice's volume, pan, pitch and low-pass. Each is set at once, or glides as the voice plays.

`ramp` is the frames that a jump takes: 0 while nobody hears the voice.
"""

from cython import address, cast, double, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memcpy
from cython.cimports.pygame_retroaudio.kernel.dsp.filter import (
    cutoff_clear,
    cutoff_limit,
    cutoff_run,
    cutoff_set,
)
from cython.cimports.pygame_retroaudio.kernel.dsp.glide import (
    glide_ahead,
    glide_jump,
    glide_skip,
    glide_to,
    period_horizon,
    period_value,
    whole_periods,
)
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo, ramp_horizon, ramp_to, ramp_value
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import reader_ahead, reader_set_speed
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import SLOW_RAMP, Context, to_glide
from cython.cimports.pygame_retroaudio.kernel.shared.pan import pan_gain
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    CLIP,
    LOWPASS,
    PAN,
    PITCH,
    SCORE,
    SPAN,
    VOLUME,
    Placement,
    Play,
    VoiceChange,
)
from cython.cimports.pygame_retroaudio.kernel.synth.sequencer import sequencer_set_speed
from cython.cimports.pygame_retroaudio.kernel.voices.voice import Controls, MixerVoice


def controls_open(
    voice: pointer[MixerVoice], context: pointer[Context], play: pointer[Play], pan_law: int32_t
) -> void:
    controls: pointer[Controls] = address(voice.controls)
    controls.pan_law = pan_law
    glide_jump(address(controls.volume), play.volume)
    glide_jump(address(controls.pan), play.pan)
    glide_jump(address(controls.pitch), play.pitch)
    cutoff_clear(address(controls.lowpass))
    _ramp_volume(voice, 0)
    _follow_pitch(voice, context)
    controls_place(voice, context, address(play.placement), 0)


def controls_set(
    voice: pointer[MixerVoice], context: pointer[Context], change: pointer[VoiceChange], ramp: int32_t
) -> void:
    controls: pointer[Controls] = address(voice.controls)
    frames: int32_t = to_glide(context, change.seconds)
    if change.control == VOLUME:
        if (
            controls.volume.remaining == 0 and voice.volume.remaining > context.ramp
        ):  # it takes over from a fade
            glide_jump(address(controls.volume), ramp_value(address(voice.volume)))
        glide_to(address(controls.volume), change.value, frames, False)
        _ramp_volume(voice, ramp)
    elif change.control == PAN:
        glide_to(address(controls.pan), change.value, frames, False)
        _ramp_pan(voice, ramp)
    elif change.control == PITCH:
        glide_to(address(controls.pitch), change.value, whole_periods(frames, VOICE_CONTROL_PERIOD), True)
        _follow_pitch(voice, context)
    elif change.control == LOWPASS:
        cutoff_set(address(controls.lowpass), context, change.value, change.seconds, SLOW_RAMP * ramp)
    _update_active(voice)


def controls_place(
    voice: pointer[MixerVoice], context: pointer[Context], placement: pointer[Placement], ramp: int32_t
) -> void:
    """Glides go on."""
    voice.distance_gain = 1 - placement.attenuation
    voice.controls.spatial_pan = placement.pan
    _ramp_pan(voice, ramp)
    cutoff_limit(address(voice.controls.lowpass), context, placement.lowpass, SLOW_RAMP * ramp)
    _update_active(voice)


def controls_begin_piece(voice: pointer[MixerVoice], context: pointer[Context], most: int32_t) -> int32_t:
    """Starts any segment that is due. Returns the frames, up to `most`, until one ends or a control period does."""
    controls: pointer[Controls] = address(voice.controls)
    if controls.volume.remaining:
        if voice.volume.remaining == 0:
            _ramp_volume(voice, controls.volume.remaining)
        most = ramp_horizon(address(voice.volume), most)
    if controls.pan.remaining:
        if voice.left.remaining == 0:  # no pan law is one straight line
            _ramp_pan(voice, min(controls.pan.remaining, context.ramp))
        most = ramp_horizon(address(voice.left), most)
    return period_horizon(address(controls.pitch), VOICE_CONTROL_PERIOD, most)


def controls_end_piece(
    voice: pointer[MixerVoice], context: pointer[Context], piece: pointer[Stereo], count: int32_t
) -> void:
    """Filters the frames that have been read, and moves the glides past them."""
    controls: pointer[Controls] = address(voice.controls)
    if controls.lowpass.section.on:
        copy: Stereo = Stereo(address(context.left[0]), address(context.right[0]))  # it may be a clip's own
        if piece.right != copy.right:
            memcpy(copy.right, piece.right, count * sizeof(float32))
        if piece.left != copy.left:
            memcpy(copy.left, piece.left, count * sizeof(float32))
        cutoff_run(address(controls.lowpass), context, copy, count)
        piece[0] = copy
    glide_skip(address(controls.volume), count)
    glide_skip(address(controls.pan), count)
    if controls.pitch.remaining:
        glide_skip(address(controls.pitch), count)
        if controls.pitch.remaining % VOICE_CONTROL_PERIOD == 0:
            _follow_pitch(voice, context)
    _update_active(voice)


def controls_steady_speed(voice: pointer[MixerVoice], context: pointer[Context], most: int32_t) -> int32_t:
    """The frames, up to `most`, for which its speed can be counted on to tell when it ends."""
    if voice.sound_type == CLIP:
        # A span and the sinc filter's reach, at more than the highest pitch.
        far: double = (SPAN + 64) * (4 * voice.reader.clip.rate / context.rate + 1)
        if voice.looping or cast(double, reader_ahead(address(voice.reader))) > far:
            return most
    return period_horizon(address(voice.controls.pitch), VOICE_CONTROL_PERIOD, most)


def _ramp_volume(voice: pointer[MixerVoice], frames: int32_t) -> void:
    ramp_to(address(voice.volume), glide_ahead(address(voice.controls.volume), frames), frames)


def _ramp_pan(voice: pointer[MixerVoice], frames: int32_t) -> void:
    controls: pointer[Controls] = address(voice.controls)
    pan: double = min(max(glide_ahead(address(controls.pan), frames) + controls.spatial_pan, -1), 1)
    ramp_to(address(voice.left), pan_gain(-pan, controls.pan_law) * voice.distance_gain, frames)
    ramp_to(address(voice.right), pan_gain(pan, controls.pan_law) * voice.distance_gain, frames)


def _follow_pitch(voice: pointer[MixerVoice], context: pointer[Context]) -> void:
    pitch: double = period_value(address(voice.controls.pitch), VOICE_CONTROL_PERIOD)
    if voice.sound_type == CLIP:
        reader_set_speed(address(voice.reader), pitch, context.rate)
    elif voice.sound_type == SCORE:
        sequencer_set_speed(address(voice.sequencer), context, pitch)


def _update_active(voice: pointer[MixerVoice]) -> void:
    controls: pointer[Controls] = address(voice.controls)
    gliding: int32_t = controls.volume.remaining | controls.pan.remaining | controls.pitch.remaining
    voice.controls_active = gliding or controls.lowpass.section.on
