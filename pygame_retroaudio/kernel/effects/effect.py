"""The interface of a bus effect, and the chain of them that each bus has."""

from cython import NULL, address, bint, cast, p_void, pointer, size_t, sizeof, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memcpy
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block
from cython.cimports.pygame_retroaudio.kernel.shared.commands import PendingCommand, new_command
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import SET_EFFECT, EffectChange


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
