"""The game side's handle on the kernel."""

import cython
from cython import address, bint, cast, double, p_float, p_void, pointer, size_t, sizeof, void
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    ra_choose_loops,
    ra_claim,
    ra_load,
    ra_store,
)
from cython.cimports.pygame_retroaudio.kernel.mixer import clock
from cython.cimports.pygame_retroaudio.kernel.mixer.device import Device, device_add, device_open
from cython.cimports.pygame_retroaudio.kernel.mixer.dispatch import apply_commands
from cython.cimports.pygame_retroaudio.kernel.mixer.hook import (
    HELD,
    LOST,
    channel_halted,
    channel_played,
    hook_holds_channel,
    hook_link,
    hook_linked,
    hook_unlink,
)
from cython.cimports.pygame_retroaudio.kernel.mixer.mixer import Mixer, mixer_open
from cython.cimports.pygame_retroaudio.kernel.mixer.render import mixer_render
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block, address_of

USES_AVX2 = bool(ra_choose_loops())

STALL_SECONDS = clock.STALL_SECONDS


class Core:
    def __init__(
        self,
        rate: int32_t,
        *,
        voices: int32_t,
        stealing: int32_t,
        interpolation: int32_t,
        pan_law: int32_t,
        hard_clamp: bint,
        history: object,
    ) -> None:
        """`history` is float32, (a power of two, 2)."""
        mixer_block: Block = Block(sizeof(Mixer), None)
        device_block: Block = Block(sizeof(Device), None)
        self.owned = [mixer_block, device_block, history]
        self.rate = rate
        self.mixer = mixer = cast(pointer[Mixer], mixer_block.address)
        self.device = self.hook.device = cast(pointer[Device], device_block.address)
        self.device.mixer = mixer
        mixer_open(mixer, rate)
        mixer.pool.size, mixer.pool.stealing = voices, stealing
        mixer.pool.interpolation = interpolation
        mixer.pool.pan_law = mixer.transport.pan_law = pan_law
        mixer.limiter.hard = hard_clamp
        mixer.history = cast(p_float, address_of(history))
        mixer.history_frames = len(history)

    def keep(self, block: object) -> None:
        """Holds memory that the kernel never releases, for as long as anything can render."""
        self.owned.append(block)

    def apply(self, until: int64_t) -> void:
        """Applies the commands stamped up to `until` with no time passing, unless another thread is rendering."""
        if ra_claim(address(self.mixer.busy)):
            apply_commands(self.mixer, until)
            ra_store(address(self.mixer.busy), 0)

    def render(self, out: p_float, frames: int64_t) -> void:
        """Writes interleaved stereo, unless another thread is rendering."""
        if ra_claim(address(self.mixer.busy)):
            with cython.nogil:
                mixer_render(self.mixer, out, frames)
            ra_store(address(self.mixer.busy), 0)

    def rendered(self) -> int64_t:
        return ra_load(address(self.mixer.rendered))

    def counters(self) -> dict:
        mixer: pointer[Mixer] = self.mixer
        return {
            "voices": ra_load(address(mixer.voice_count)),
            "steals": ra_load(address(mixer.pool.steals)),
            "refusals": ra_load(address(mixer.pool.refusals)),
            "underruns": ra_load(address(mixer.transport.underruns)),
            "late_blocks": ra_load(address(self.device.late_blocks)),
            "device_frames": ra_load(address(self.device.frames_taken)),
            "nanoseconds": ra_load(address(mixer.last_nanoseconds)),
            "frames": ra_load(address(mixer.last_frames)),
        }

    def open_device(self, rate: double, encoding: int32_t, channels: int32_t, frame_bytes: int32_t) -> None:
        """Sets the device's format, while nothing calls it."""
        device_open(self.device, rate, encoding, channels, frame_bytes)

    def fill(self, stream: object) -> None:
        """Adds the next frames to a bytearray in the device's format."""
        start: p_void = cast(p_void, address_of(stream))
        size: int32_t = len(stream)
        with cython.nogil:
            device_add(self.device, start, size)

    def link(self) -> None:
        """Has SDL_mixer's callback render this engine, until it is unlinked or the mixer is closed."""
        hook_link(address(self.hook))

    def unlink(self) -> None:
        hook_unlink(address(self.hook))

    def linked(self) -> bool:
        return hook_linked(address(self.hook))

    def hook_called(self) -> bool:
        return ra_load(address(self.hook.called)) != 0

    def take_channel(self) -> tuple:
        """The last three arguments of Mix_RegisterEffect, which the caller is about to call for its channel."""
        ra_store(address(self.hook.channel), HELD)
        return (
            cast(size_t, cast(p_void, channel_played)),
            cast(size_t, cast(p_void, channel_halted)),
            cast(size_t, address(self.hook)),
        )

    def lose_channel(self) -> None:
        """That call failed."""
        ra_store(address(self.hook.channel), LOST)

    def holds_channel(self) -> bool:
        return hook_holds_channel(address(self.hook))

    def device_running(self) -> bool:
        return clock.device_running(address(self.hook))

    def device_buffer(self) -> int:
        return clock.device_buffer(self.device)

    def device_stamp(self) -> int:
        return clock.device_stamp(self.device)
