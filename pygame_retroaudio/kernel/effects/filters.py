"""Up to three filter sections in a row: a low-pass, a high-pass or an equaliser."""

import cython
from cython import address, bint, cast, p_void, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.filter import Filter, filter_run
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo, ramp_skip, ramp_to, ramp_value
from cython.cimports.pygame_retroaudio.kernel.effects.effect import Effect, EffectBlock
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context


class FiltersBlock(EffectBlock):
    def __init__(self, bus: int32_t, position: int32_t) -> None:
        super().__init__(sizeof(Filters), None)
        self.open(bus, position, _configure, _process)

    def set(self, sections: list) -> object:
        """Each section is a dict of a Filter's fields. Those that are left out are turned off."""
        settings = cython.declare(FilterSettings)
        i: int32_t
        for i in range(SECTIONS):
            settings.sections[i] = Filter(tuning=0, damping=0, dry=1, band=0, low=0)
            if i < len(sections):
                settings.sections[i] = sections[i]
        return self.command(address(settings), sizeof(settings))


def _configure(effect: pointer[Effect], context: pointer[Context], given: p_void, glide: int32_t) -> void:
    sections: pointer[Section] = cast(pointer[Filters], effect).sections
    i: int32_t
    for i in range(SECTIONS):
        _set_section(sections + i, address(cast(pointer[FilterSettings], given).sections[i]), glide)
        effect.on |= sections[i].on


def _process(effect: pointer[Effect], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    sections: pointer[Section] = cast(pointer[Filters], effect).sections
    i: int32_t
    effect.on = False
    for i in range(SECTIONS):
        if sections[i].on:
            _run_section(sections + i, data, count)
            effect.on |= sections[i].on


def _passes_all(shape: pointer[Filter]) -> bint:
    return shape.dry == 1 and shape.band == 0 and shape.low == 0


def _set_section(section: pointer[Section], shape: pointer[Filter], glide: int32_t) -> void:
    """A section that passes only its dry input is off, and keeps its tuning while it glides there."""
    if not section.on:
        if _passes_all(shape):
            return
        memset(section, 0, sizeof(Section))
        section.on = True
        section.tuning.target = shape.tuning
        section.damping.target = shape.damping
        section.dry.target = 1
    if not _passes_all(shape):
        ramp_to(address(section.tuning), shape.tuning, glide)
        ramp_to(address(section.damping), shape.damping, glide)
    ramp_to(address(section.dry), shape.dry, glide)
    ramp_to(address(section.band), shape.band, glide)
    ramp_to(address(section.low), shape.low, glide)


def _run_section(section: pointer[Section], data: Stereo, count: int32_t) -> void:
    done: int32_t = 0
    while True:
        gliding: bint = section.dry.left > 0
        shape: Filter = Filter(
            tuning=ramp_value(address(section.tuning)),
            damping=ramp_value(address(section.damping)),
            dry=ramp_value(address(section.dry)),
            band=ramp_value(address(section.band)),
            low=ramp_value(address(section.low)),
        )
        section.on = gliding or not _passes_all(address(shape))
        if done == count or not section.on:
            return
        frames: int32_t = 1 if gliding else count - done
        filter_run(address(shape), address(section.left), data.left + done, frames)
        filter_run(address(shape), address(section.right), data.right + done, frames)
        ramp_skip(address(section.tuning), frames)
        ramp_skip(address(section.damping), frames)
        ramp_skip(address(section.dry), frames)
        ramp_skip(address(section.band), frames)
        ramp_skip(address(section.low), frames)
        done += frames
