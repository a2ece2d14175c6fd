"""Keyboard and gamepad events, turned into the game's actions."""

import pygame

from .hero import Intent

KEYS = {
    **dict.fromkeys((pygame.K_LEFT, pygame.K_a), "left"),
    **dict.fromkeys((pygame.K_RIGHT, pygame.K_d), "right"),
    **dict.fromkeys((pygame.K_UP, pygame.K_w), "up"),
    **dict.fromkeys((pygame.K_DOWN, pygame.K_s), "down"),
    **dict.fromkeys((pygame.K_SPACE, pygame.K_z), "jump"),
    **dict.fromkeys((pygame.K_RETURN, pygame.K_KP_ENTER), "start"),
    pygame.K_p: "pause",
    pygame.K_ESCAPE: "back",
}
# Makes of gamepad number their Start button differently, and some report the D-pad as buttons, not a hat.
BUTTONS = {
    0: "jump",
    6: "start",
    7: "start",
    9: "start",
    11: "up",
    12: "down",
    13: "left",
    14: "right",
}
AXES = (("left", "right"), ("up", "down"))
DEAD_ZONE = 0.45


class Controls:
    def __init__(self) -> None:
        self._held: dict[tuple[str, int], str] = {}  # each key, button or axis that is down, and its action
        self._jump_pressed = False

    def handle(self, event: pygame.Event) -> list[str]:
        """The actions that `event` begins."""
        if event.type in (pygame.KEYDOWN, pygame.KEYUP):
            return self._set(
                ("key", event.key), KEYS.get(event.key) if event.type == pygame.KEYDOWN else None
            )
        if event.type in (pygame.JOYBUTTONDOWN, pygame.JOYBUTTONUP):
            down = event.type == pygame.JOYBUTTONDOWN
            return self._set(("button", event.button), BUTTONS.get(event.button) if down else None)
        if event.type == pygame.JOYAXISMOTION and event.axis < len(AXES):
            return self._tilt("stick", event.axis, event.value)
        if event.type == pygame.JOYHATMOTION:
            return self._tilt("hat", 0, event.value[0]) + self._tilt("hat", 1, -event.value[1])
        if event.type == pygame.JOYDEVICEREMOVED:
            self._held = {source: action for source, action in self._held.items() if source[0] == "key"}
        return []

    def take_intent(self) -> Intent:
        """This frame's input. A press that was let go within the frame still counts."""
        pressed, self._jump_pressed = self._jump_pressed, False
        actions = self._held.values()
        jumping = any(self._jumps(source, action) for source, action in self._held.items())
        return Intent(("right" in actions) - ("left" in actions), jumping, pressed)

    def _tilt(self, kind: str, axis: int, value: float) -> list[str]:
        return self._set((kind, axis), AXES[axis][value > 0] if abs(value) > DEAD_ZONE else None)

    def _set(self, source: tuple[str, int], action: str | None) -> list[str]:
        before = self._held.pop(source, None)
        if action is None:
            return []
        self._held[source] = action
        if action == before:
            return []
        self._jump_pressed |= self._jumps(source, action)
        return [action]

    @staticmethod
    def _jumps(source: tuple[str, int], action: str) -> bool:
        """Up jumps too, but only on the keyboard: a stick strays upwards by accident."""
        return action == "jump" or (action == "up" and source[0] == "key")
