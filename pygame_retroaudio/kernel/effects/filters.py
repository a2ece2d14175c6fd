"""A bus's filters: a low-pass or a high-pass whose cutoff can glide, and the sections of an equaliser."""

import cython
from cython import address, bint, cast, double, p_void, pointer, sizeof, void
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.dsp.filter import (
    Cutoff,
    Filter,
    FilterState,
    Section,
    cutoff_run,
    cutoff_set,
    section_run,
    section_set,
)
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
from cython.cimports.pygame_retroaudio.kernel.effects.effect import Effect, EffectBlock
from cython.cimports.pygame_retroaudio.kernel.shared.commands import PendingCommand
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context


class FiltersBlock(EffectBlock):
    def __init__(self, bus: int32_t, position: int32_t) -> None:
        super().__init__(sizeof(Filters), None)
        self.open(bus, position, _configure, _process).settle = _settle

    def set(self, sections: list) -> object:
        """Each section is a dict of a Filter's fields. Those that are left out are turned off."""
        settings = cython.declare(FilterSettings)
        i: int32_t
        for i in range(SECTIONS):
            settings.sections[i] = Filter(tuning=0, damping=0, dry=1, band=0, low=0)
            if i < len(sections):
                settings.sections[i] = sections[i]
        return self.command(address(settings), sizeof(settings))


class CutoffBlock(EffectBlock):
    def __init__(self, bus: int32_t, position: int32_t, *, high: bint) -> None:
        super().__init__(sizeof(CutoffFilter), None)
        effect: pointer[Effect] = self.open(bus, position, _configure_cutoff, _process_cutoff)
        effect.settle = _settle_cutoff
        cast(pointer[CutoffFilter], effect).cutoff.high = high

    def set(self, hertz: double, seconds: double) -> object:
        """0 Hz is off. A jump and then a glide in the same frame both count."""
        settings: CutoffSettings = CutoffSettings(hertz=hertz, seconds=seconds)
        pending: PendingCommand = self.command(address(settings), sizeof(settings))
        pending.key = (pending.key, seconds > 0)
        return pending


def _configure(
    effect: pointer[Effect], context: pointer[Context], new_settings: p_void, ramp: int32_t
) -> void:
    sections: pointer[Section] = cast(pointer[Filters], effect).sections
    i: int32_t
    for i in range(SECTIONS):
        section_set(sections + i, address(cast(pointer[FilterSettings], new_settings).sections[i]), ramp)
        effect.on |= sections[i].on


def _process(effect: pointer[Effect], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    sections: pointer[Section] = cast(pointer[Filters], effect).sections
    i: int32_t
    effect.on = effect.ringing = False
    for i in range(SECTIONS):
        if sections[i].on:
            section_run(sections + i, data, count)
            effect.on |= sections[i].on
            effect.ringing |= _rings(sections + i)


def _settle(effect: pointer[Effect]) -> bint:
    sections: pointer[Section] = cast(pointer[Filters], effect).sections
    i: int32_t
    for i in range(SECTIONS):
        if not _settle_section(sections + i):
            return False
    return True


def _configure_cutoff(
    effect: pointer[Effect], context: pointer[Context], new_settings: p_void, ramp: int32_t
) -> void:
    cutoff: pointer[Cutoff] = address(cast(pointer[CutoffFilter], effect).cutoff)
    settings: pointer[CutoffSettings] = cast(pointer[CutoffSettings], new_settings)
    cutoff_set(cutoff, context, settings.hertz, settings.seconds, ramp)
    effect.on = cutoff.section.on


def _process_cutoff(effect: pointer[Effect], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    cutoff: pointer[Cutoff] = address(cast(pointer[CutoffFilter], effect).cutoff)
    cutoff_run(cutoff, context, data, count)
    effect.on = cutoff.section.on
    effect.ringing = _rings(address(cutoff.section))


def _settle_cutoff(effect: pointer[Effect]) -> bint:
    cutoff: pointer[Cutoff] = address(cast(pointer[CutoffFilter], effect).cutoff)
    return cutoff.hertz.remaining == 0 and _settle_section(address(cutoff.section))


def _settle_section(section: pointer[Section]) -> bint:
    """A filter's state dies away without ever getting to zero, so the last of it is dropped."""
    if section.on and (section.dry.remaining or _remains(section) > 1e-10):
        return False
    section.left = section.right = FilterState(0, 0)
    return True


def _rings(section: pointer[Section]) -> bint:
    return section.on and _remains(section) > 1e-4


def _remains(section: pointer[Section]) -> double:
    left: FilterState = section.left
    right: FilterState = section.right
    return fabs(left.band) + fabs(left.low) + fabs(right.band) + fabs(right.low)
