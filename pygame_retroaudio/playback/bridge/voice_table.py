"""The game side's record of each voice, and of which of the kernel's voices are free."""

import cython
from cython import address, bint, cast, double, p_void, pointer, void
from cython.cimports.cpython.list import PyList_SetItem
from cython.cimports.cpython.long import PyLong_AsLongAndOverflow
from cython.cimports.cpython.ref import Py_INCREF
from cython.cimports.libc.math import INFINITY, NAN, hypot, pow
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_load, ra_store
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block
from cython.cimports.pygame_retroaudio.kernel.shared.commands import new_command
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    CONTROL_VOICE,
    EFFECTS,
    FADE_VOICE,
    FOREVER,
    HANDLES,
    NOTE_RELEASE,
    PAN,
    PAUSE_VOICE,
    PITCH,
    PLACE_VOICE,
    SCORE,
    SET_CONTROLLERS,
    STOP_ALL_VOICES,
    STOP_VOICE,
    VOLUME,
    Command,
    CommandType,
    Placement,
    Play,
    VoiceChange,
)
from cython.cimports.pygame_retroaudio.kernel.synth.sequencer import Score
from cython.cimports.pygame_retroaudio.playback.bridge.bridge import Bridge

from ... import arguments
from .. import timing

_LOWEST_PITCH = cython.declare(double, arguments.LOWEST_PITCH)
_HIGHEST_PITCH = cython.declare(double, arguments.HIGHEST_PITCH)
_HIGHEST_CUTOFF = cython.declare(double, arguments.HIGHEST_CUTOFF)
_LONGEST_WAIT = cython.declare(double, arguments.LONGEST_WAIT)

# Voices that a flood of effects cannot take, kept for cries, UI sounds and note-offs.
_RESERVE = cython.declare(int32_t, 64)

_NO_CHANGE = cython.declare(VoiceChange)  # all zero


def checked_number(name: str, value: object, low: double, high: double) -> double:
    """`arguments.number`, with no call into Python for a value that it would leave as it is."""
    plain: double = value if type(value) is float else _plain_integer(value)
    return plain if low <= plain <= high else arguments.number(name, value, low, high)


def checked_integer(name: str, value: object, low: int32_t, high: int32_t) -> int32_t:
    """Likewise `arguments.integer`."""
    plain: double = _plain_integer(value)
    return cast(int32_t, plain) if low <= plain <= high else arguments.integer(name, value, low, high)


@cython.cfunc
def _plain_integer(value: object) -> double:
    """NaN for anything but an int of ordinary size."""
    overflow: cython.int = type(value) is not int
    plain: double = 0 if overflow else PyLong_AsLongAndOverflow(value, address(overflow))
    return NAN if overflow else plain


class VoiceHandle:
    """One play of a sound, from the call until the kernel releases it. A method checks arguments that are objects.

    `given` is what stood in the asset's place, such as a Cue, and `origin` is its path, if it had one.
    `on_release` is called like `on_end`, but only if the sound was not refused.
    """

    def __init__(
        self,
        table: VoiceTable | None,
        volume: object = 1.0,
        pan: object = 0.0,
        pitch: object = 1.0,
        position: object = None,
        on_end: object = None,
        *,
        bus: int32_t = EFFECTS,
        is_effect: bint = True,
        group: int32_t = 0,
        at: object = "now",
        delay: object = 0.0,
        exclusive: bint = False,
        lowpass: double = 0,
    ) -> None:
        self.set_up(table, volume, pan, pitch, position, on_end)
        self.schedule(at, delay)
        self.play.bus, self.play.group = bus, group
        self.play.is_effect, self.play.exclusive = is_effect, exclusive
        self.cutoff = lowpass

    def set_up(
        self,
        table: VoiceTable | None,
        volume: object,
        pan: object,
        pitch: object,
        position: object,
        on_end: object,
    ) -> void:
        self.table = table
        self.quickest_stop = _LONGEST_WAIT
        self.play.volume = checked_number("volume", volume, 0, 1)
        self.play.pan = checked_number("pan", pan, -1, 1)
        self.play.pitch = checked_number("pitch", pitch, _LOWEST_PITCH, _HIGHEST_PITCH)
        if position is not None:
            self.position = arguments.point("position", position)
        if on_end is not None:
            self.on_end = arguments.callback("on_end", on_end)

    def schedule(self, at: object, delay: object) -> void:
        self.play.delay = checked_number("delay", delay, 0, _LONGEST_WAIT)
        if type(at) is not str or at != "now":
            self.play.moment, since = timing.moment_of(at)
            self.play.delay += since

    def vary(self, volume: double, pitch: double) -> None:
        """Multiplies both, before it starts."""
        self.play.volume *= volume
        self.play.pitch = min(max(self.play.pitch * pitch, _LOWEST_PITCH), _HIGHEST_PITCH)

    def loop(self, start: int64_t, end: int64_t) -> void:
        """Before it starts: the frames that a clip repeats. A score repeats whole."""
        self.play.loop_start, self.play.loop_end = start, end

    def is_playing(self) -> bint:
        if self.playing:
            self.table.bridge.refresh()
        return self.playing

    @property
    def repeats(self) -> bool:
        return self.play.jumps != 0

    @property
    def endless(self) -> bool:
        return self.play.jumps == FOREVER and not self.play.duration

    @property
    def time(self) -> float:
        if self.over or self.table is None:
            return self.last_place
        return ra_load(self.table.place_of(self.play.voice)) / 1e9

    @property
    def volume(self) -> float:
        return self.play.volume

    @property
    def pan(self) -> float:
        return self.play.pan

    @property
    def pitch(self) -> float:
        return self.play.pitch

    @property
    def lowpass(self) -> float | None:
        return self.cutoff or None

    def fade_to(self, volume: object, seconds: object) -> None:
        goal: double = checked_number("volume", volume, 0, 1)
        length: double = checked_number("seconds", seconds, 0, _LONGEST_WAIT)
        if length == 0:
            self.set_control(VOLUME, goal, 0)
        elif self.playing:
            change: VoiceChange = _NO_CHANGE
            change.value = self.play.volume = goal
            change.seconds = length
            self.send(FADE_VOICE, change, 0)

    def set_pan(self, pan: object) -> None:
        self.set_control(PAN, checked_number("pan", pan, -1, 1), 0)

    def set_pitch(self, pitch: object) -> None:
        self.set_control(PITCH, checked_number("pitch", pitch, _LOWEST_PITCH, _HIGHEST_PITCH), 0)

    def set_control(self, control: int32_t, value: double, seconds: double) -> void:
        """Glides a Control, or with no `seconds` sets it. The caller has checked them."""
        if not self.playing:
            return
        if control == VOLUME:
            self.play.volume = value
        elif control == PAN:
            self.play.pan = value
        elif control == PITCH:
            self.play.pitch = value
        else:
            self.cutoff = value
        change: VoiceChange = _NO_CHANGE
        change.control, change.value, change.seconds = control, value, seconds
        # A jump and then a glide in the same frame both count.
        self.send(CONTROL_VOICE, change, 2 * control + (seconds > 0))

    def glide(self, seconds: double, targets: dict) -> None:
        """`set_control` for each of `targets`, as one call, so that they set out on the same frame."""
        if self.playing:
            with self.table.bridge:
                for control, value in targets.items():
                    self.set_control(control, value, seconds)

    def steer(self, bend: double, modulation: double, pedal: int32_t, detail: int32_t) -> None:
        """A live synth's wheels and pedal. It replaces a call of the same frame that has this `detail`."""
        if self.playing:
            change: VoiceChange = _NO_CHANGE
            change.bend, change.modulation, change.pedal = bend, modulation, pedal
            self.send(SET_CONTROLLERS, change, detail)

    def set_position(self, position: object) -> None:
        checked = None if position is None else arguments.point("position", position)
        if self.playing:
            self.position = checked
            self.send_placement()

    def set_on_end(self, on_end: object) -> None:
        self.on_end = arguments.callback("on_end", on_end)
        if self.over:
            self.finish()

    def set_paused(self, paused: bint) -> None:
        if self.playing and paused != self.paused:
            change: VoiceChange = _NO_CHANGE
            change.paused = self.paused = paused
            self.send(PAUSE_VOICE, change, 0)

    def stop(self, fade: object) -> void:
        length: double = checked_number("fade", fade, 0, _LONGEST_WAIT)
        if self.playing:
            # The fade of a paused voice would never pass.
            self.quickest_stop = 0 if self.paused else min(length, self.quickest_stop)
            change: VoiceChange = _NO_CHANGE
            change.seconds = self.quickest_stop
            self.send(STOP_VOICE, change, 0)

    def call_on_end(self) -> None:
        on_end, self.on_end = self.on_end, None
        if on_end is not None:
            on_end()

    def send(self, type: CommandType, change: VoiceChange, detail: int32_t) -> void:
        """If the voice ends while this waits for the lock, its index may be another's, and nothing is sent."""
        command = cython.declare(Command)
        command.type, command.args.voice = type, change
        command.args.voice.index = self.play.voice
        bridge: Bridge = self.table.bridge
        bridge.lock()
        try:
            if self.playing:
                bridge.send_change(address(command), self.play.voice, detail)
                self.playing = not (type == STOP_VOICE and change.seconds == 0)
        finally:
            bridge.end_call()

    def send_placement(self) -> void:
        change: VoiceChange = _NO_CHANGE
        self.table.spatialise(self, address(change.placement))
        self.send(PLACE_VOICE, change, 0)

    def finish(self) -> void:
        self.playing, self.over = False, True
        self.asset = self.block = self.origin = self.given = self.leader = None
        if self.on_end is not None:
            self.table.bridge.callbacks.append((self.call_on_end, ()))  # however many wait


class VoiceTable:
    """A voice's index is in use until the kernel releases it, so a stale handle cannot reach a later sound.

    While it is `refusing`, it starts only sounds that would never end by themselves.
    """

    def __init__(self, bridge: Bridge) -> None:
        self.bridge = bridge
        self.handles = [None] * HANDLES
        self.spare_count = HANDLES
        for index in range(HANDLES):
            self.spare[index] = HANDLES - 1 - index

    def start(
        self, voice: VoiceHandle, sound_type: int32_t, block: Block | None, asset: object
    ) -> VoiceHandle:
        """Plays the Clip or the Score in `block`, which was made from `asset`."""
        voice.play.sound_type = sound_type
        voice.play.sound = cast(p_void, 0 if block is None else block.address)
        self.bridge.lock()
        try:
            self.bridge.check_open()
            if self.refusing and _is_one_shot(address(voice.play)):
                return self.refuse(voice)
            if self.spare_count <= (_RESERVE if voice.play.is_effect and block is not None else 0):
                self.drops += 1
                return self.refuse(voice)
            self.spare_count -= 1
            voice.play.voice = self.spare[self.spare_count]
            voice.block, voice.asset, voice.playing = block, asset, True
            _put(self.handles, voice.play.voice, voice)
            self.used = max(self.used, voice.play.voice + 1)
            ra_store(self.place_of(voice.play.voice), cast(int64_t, voice.play.start * 1e9 + 0.5))
            if voice.leader is not None and voice.leader.table is self and not voice.leader.over:
                voice.play.leader = 1 + voice.leader.play.voice
            voice.leader = None
            self.spatialise(voice, address(voice.play.placement))
            self.bridge.send_play(address(voice.play))
            return voice
        finally:
            self.bridge.end_call()

    def refuse(self, voice: VoiceHandle) -> VoiceHandle:
        self.bridge.check_open()
        voice.finish()
        return voice

    def live(self) -> list:
        """The voices that the kernel has, or is about to have."""
        return [voice for voice in self.handles[: self.used] if voice is not None]

    def busy(self) -> bool:
        voice: VoiceHandle
        self.bridge.refresh()
        for voice in self.live():
            if voice.playing and voice.play.sound_type != NOTE_RELEASE:
                return True
        return False

    def stop_matching(self, asset: object, origin: object, fade: object = 0.0) -> None:
        """Stops the voices that play this asset, or were given it or this path. None stands for every effect."""
        voice: VoiceHandle
        with self.bridge:
            for voice in self.live():
                if asset is None:
                    matches: bint = voice.play.is_effect and voice.play.sound_type != NOTE_RELEASE
                else:
                    matches = voice.asset is asset or voice.given is asset
                if matches or (origin is not None and voice.origin == origin):
                    voice.stop(fade)

    def stop_all(self) -> None:
        voice: VoiceHandle
        with self.bridge:
            self.bridge.send(new_command(STOP_ALL_VOICES, 0, 0))
            for voice in self.live():
                voice.playing = False

    def set_listener(
        self, position: tuple, near: double, far: double, width: double, far_lowpass: double
    ) -> None:
        """A `far_lowpass` of 0 is off."""
        voice: VoiceHandle
        with self.bridge:
            self.x, self.y = position
            self.near_distance, self.far_distance, self.width = near, far, width
            self.far_lowpass = far_lowpass
            for voice in self.live():
                if voice.position is not None:
                    voice.send_placement()

    def close(self) -> None:
        voice: VoiceHandle
        for voice in self.live():
            self.release(voice.play.voice)

    def place_of(self, index: int32_t) -> pointer[int64_t]:
        return address(self.bridge.core.mixer.pool.places[index])

    def spatialise(self, voice: VoiceHandle, placement: pointer[Placement]) -> void:
        """Works out what the way to the listener does to a voice. `placement` starts as zeros."""
        if voice.position is None:
            return
        across: double = voice.position[0] - self.x
        distance: double = hypot(across, voice.position[1] - self.y)
        placement.pan = across / self.width
        if distance > self.near_distance:
            span: double = self.far_distance - self.near_distance
            share: double = (distance - self.near_distance) / span if distance < self.far_distance else 1
            placement.attenuation = share
            if self.far_lowpass:
                placement.lowpass = _HIGHEST_CUTOFF * pow(self.far_lowpass / _HIGHEST_CUTOFF, share)

    def cut(self, index: int32_t) -> void:
        cast(VoiceHandle, self.handles[index]).playing = False

    def release(self, index: int32_t) -> void:
        voice: VoiceHandle = cast(VoiceHandle, self.handles[index])
        _put(self.handles, index, None)
        voice.last_place = ra_load(self.place_of(index)) / 1e9
        if voice.on_release is not None:
            self.bridge.later(voice.on_release)
            voice.on_release = None
        voice.finish()
        self.spare[self.spare_count] = index
        self.spare_count += 1


@cython.cfunc
def _put(items: list, index: int32_t, item: object) -> void:
    """`items[index] = item`, for which the stable ABI takes a long way round."""
    Py_INCREF(item)
    PyList_SetItem(items, index, item)


@cython.cfunc
def _is_one_shot(play: pointer[Play]) -> bint:
    if play.duration:
        return True
    if play.jumps == FOREVER or play.sound_type == NOTE_RELEASE:
        return False
    return play.sound_type != SCORE or cast(pointer[Score], play.sound).length != INFINITY
