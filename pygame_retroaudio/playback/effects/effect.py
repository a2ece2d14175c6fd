"""What a bus asks of an effect."""

from abc import ABC, abstractmethod
from typing import Any, Generic, TypeVar

from ...arguments import number, wrong_type
from ...kernel.shared.commands import PendingCommand

EffectSettings = TypeVar("EffectSettings")


class BusEffect(ABC, Generic[EffectSettings]):
    """One effect on one bus, made when it is first turned on. It owns the effect's block in the kernel."""

    settings_type: type[EffectSettings]

    @abstractmethod
    def __init__(self, bus: int, position: int, rate: int) -> None:
        """`position` is its place in the bus's chain."""

    @classmethod
    def check(cls, name: str, value: Any) -> EffectSettings:
        """What the game assigned, as settings."""
        if not isinstance(value, cls.settings_type):
            raise wrong_type(name, value, f"{cls.settings_type.__name__}(...) or None")
        return value

    @abstractmethod
    def command(self, settings: EffectSettings | None) -> PendingCommand:
        """The command that applies these settings. None turns the effect off."""

    def glide(self, settings: EffectSettings | None, seconds: float) -> PendingCommand:
        """The same, over `seconds`. An effect that cannot glide is only ever given 0."""
        return self.command(settings)


def clamp_fields(settings: object, **ranges: tuple[float, float]) -> None:
    """For the `__post_init__` of a frozen dataclass."""
    for name, (low, high) in ranges.items():
        object.__setattr__(settings, name, number(name, getattr(settings, name), low, high))
