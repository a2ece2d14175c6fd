"""The interface of a bus effect, and the chain of them that each bus has."""

from cython import NULL, address, bint, cast, p_void, pointer, size_t, sizeof, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memcpy
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block
from cython.cimports.pygame_retroaudio.kernel.shared.commands import PendingCommand, new_command
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import SET_EFFECT, SPAN, EffectChange


class EffectBlock(Block):
    """One effect's memory on one bus. The kernel never releases it, so it must last as long as the core."""

    def open(
        self, bus: int32_t, position: int32_t, configure: Configure, process: Process
    ) -> pointer[Effect]:
        effect: pointer[Effect] = cast(pointer[Effect], self.address)
        self.bus = bus
        effect.position = position
        effect.configure = configure
        effect.process = process
        return effect

    def command(self, settings: p_void, size: size_t) -> PendingCommand:
        """The command that carries a copy of `settings` to the effect's `configure`."""
        effect: pointer[Effect] = cast(pointer[Effect], self.address)
        pending: PendingCommand = new_command(SET_EFFECT, self.bus, effect.position)
        change: pointer[EffectChange] = address(pending.command.args.effect)
        assert size <= sizeof(change.settings)
        change.bus = self.bus
        change.effect = effect
        memcpy(change.settings, settings, size)
        return pending


def chain_insert(chain: pointer[pointer[Effect]], effect: pointer[Effect]) -> void:
    """Puts an effect at its position, unless it is there already."""
    while chain[0] != NULL and chain[0].position < effect.position:
        chain = address(chain[0].next)
    if chain[0] != effect:
        effect.next = chain[0]
        chain[0] = effect


def chain_ringing(chain: pointer[Effect]) -> bint:
    while chain != NULL and not chain.ringing:
        chain = chain.next
    return chain != NULL


def chain_repeats(chain: pointer[Effect]) -> bint:
    """Whether an effect would bring back later what goes into it now."""
    while chain != NULL and not (chain.ringing and chain.has_tail):
        chain = chain.next
    return chain != NULL


def effect_configure(
    effect: pointer[Effect], context: pointer[Context], settings: p_void, ramp: int32_t
) -> void:
    """Wakes the effect, so that it moves to its new settings in silence too."""
    if effect.resting or not effect.on:
        effect.resting = False
        effect.silent = 0
    effect.configure(effect, context, settings, ramp)


def effect_run(effect: pointer[Effect], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    """Processes a span. The sound alone decides on which frames the effect rests and wakes, never the spans."""
    if effect.settle == NULL:
        effect.process(effect, context, data, count)
        return
    before: int32_t = _silence_at_start(data, count)
    after: int32_t = count if before == count else _silence_at_end(data, count)
    due: int32_t = cast(int32_t, SPAN - effect.silent % SPAN)
    done: int32_t = 0
    if not effect.resting and due <= before:
        effect.process(effect, context, data, due)
        effect.silent += due
        effect.resting = effect.on and effect.settle(effect)
        done = due
    if effect.resting:
        done = before
    if before == count:
        effect.silent += count - done
    elif effect.on:
        effect.resting = False
        effect.ringing = effect.has_tail
        effect.silent = after
    if effect.on and done < count:
        effect.process(effect, context, Stereo(data.left + done, data.right + done), count - done)


def _silence_at_start(data: Stereo, count: int32_t) -> int32_t:
    frames: int32_t = 0
    while frames < count and data.left[frames] == 0 and data.right[frames] == 0:
        frames += 1
    return frames


def _silence_at_end(data: Stereo, count: int32_t) -> int32_t:
    end: int32_t = count
    while end and data.left[end - 1] == 0 and data.right[end - 1] == 0:
        end -= 1
    return count - end
