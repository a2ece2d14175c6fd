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
    grain_horizon,
    grain_value,
    whole_grains,
)
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo, ramp_horizon, ramp_to, ramp_value
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import reader_ahead, reader_set_speed
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_ramp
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
    _aim_volume(voice, 0)
    _follow_pitch(voice, context)
    controls_place(voice, context, address(play.placement), 0)


def controls_set(
    voice: pointer[MixerVoice], context: pointer[Context], change: pointer[VoiceChange], ramp: int32_t
) -> void:
    controls: pointer[Controls] = address(voice.controls)
    frames: int32_t = to_ramp(context, change.seconds) if change.seconds else 0
    if change.control == VOLUME:
        if controls.volume.left == 0 and voice.volume.left > context.ramp:  # it takes over from a fade
            glide_jump(address(controls.volume), ramp_value(address(voice.volume)))
        glide_to(address(controls.volume), change.value, frames, False)
        _aim_volume(voice, ramp)
    elif change.control == PAN:
        glide_to(address(controls.pan), change.value, frames, False)
        _aim_pan(voice, ramp)
    elif change.control == PITCH:
        glide_to(address(controls.pitch), change.value, whole_grains(frames, VOICE_GRAIN), True)
        _follow_pitch(voice, context)
    elif change.control == LOWPASS:
        cutoff_set(address(controls.lowpass), context, change.value, change.seconds, 4 * ramp)
    _update_shaped(voice)


def controls_place(
    voice: pointer[MixerVoice], context: pointer[Context], placement: pointer[Placement], ramp: int32_t
) -> void:
    """Glides go on."""
    voice.reach = 1 - placement.attenuation
    voice.controls.placed_pan = placement.pan
    _aim_pan(voice, ramp)
    cutoff_limit(address(voice.controls.lowpass), context, placement.lowpass, 4 * ramp)
    _update_shaped(voice)


def controls_begin_piece(voice: pointer[MixerVoice], context: pointer[Context], most: int32_t) -> int32_t:
    """Starts the legs that are due, and returns the frames, up to `most`, until a leg or a grain ends."""
    controls: pointer[Controls] = address(voice.controls)
    if controls.volume.left:
        if voice.volume.left == 0:
            _aim_volume(voice, controls.volume.left)
        most = ramp_horizon(address(voice.volume), most)
    if controls.pan.left:
        if voice.left.left == 0:  # no pan law is one straight line
            _aim_pan(voice, min(controls.pan.left, context.ramp))
        most = ramp_horizon(address(voice.left), most)
    return grain_horizon(address(controls.pitch), VOICE_GRAIN, most)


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
    if controls.pitch.left:
        glide_skip(address(controls.pitch), count)
        if controls.pitch.left % VOICE_GRAIN == 0:
            _follow_pitch(voice, context)
    _update_shaped(voice)


def controls_steady_speed(voice: pointer[MixerVoice], context: pointer[Context], most: int32_t) -> int32_t:
    """The frames, up to `most`, for which its speed can be counted on to tell when it ends."""
    if voice.sound_type == CLIP:
        # A span and the sinc filter's reach, at more than the highest pitch.
        far: double = (SPAN + 64) * (4 * voice.reader.clip.rate / context.rate + 1)
        if voice.looping or cast(double, reader_ahead(address(voice.reader))) > far:
            return most
    return grain_horizon(address(voice.controls.pitch), VOICE_GRAIN, most)


def _aim_volume(voice: pointer[MixerVoice], frames: int32_t) -> void:
    ramp_to(address(voice.volume), glide_ahead(address(voice.controls.volume), frames), frames)


def _aim_pan(voice: pointer[MixerVoice], frames: int32_t) -> void:
    controls: pointer[Controls] = address(voice.controls)
    pan: double = min(max(glide_ahead(address(controls.pan), frames) + controls.placed_pan, -1), 1)
    ramp_to(address(voice.left), pan_gain(-pan, controls.pan_law) * voice.reach, frames)
    ramp_to(address(voice.right), pan_gain(pan, controls.pan_law) * voice.reach, frames)


def _follow_pitch(voice: pointer[MixerVoice], context: pointer[Context]) -> void:
    pitch: double = grain_value(address(voice.controls.pitch), VOICE_GRAIN)
    if voice.sound_type == CLIP:
        reader_set_speed(address(voice.reader), pitch, context.rate)
    elif voice.sound_type == SCORE:
        sequencer_set_speed(address(voice.sequencer), context, pitch)


def _update_shaped(voice: pointer[MixerVoice]) -> void:
    controls: pointer[Controls] = address(voice.controls)
    gliding: int32_t = controls.volume.left | controls.pan.left | controls.pitch.left
    voice.shaped = gliding or controls.lowpass.section.on
