"""A resizable window that shows a small canvas as large as it can, and keeps it sharp."""

import math

import pygame

from .font import draw_text
from .palette import GOLD, INK

WIDTH = 480
HEIGHT = 270

WHOLE_SCALES_FROM = 3  # below it, the next whole scale down can leave most of the window empty

MOUSE_EVENTS = (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP)


def viewport(size: tuple[int, int]) -> pygame.Rect:
    """Where the canvas goes in a window of `size`. A large window gets a whole-number scale."""
    scale = min(size[0] / WIDTH, size[1] / HEIGHT)
    if scale >= WHOLE_SCALES_FROM:
        scale = int(scale)
    width, height = max(1, round(WIDTH * scale)), max(1, round(HEIGHT * scale))
    return pygame.Rect((size[0] - width) // 2, (size[1] - height) // 2, width, height)


class Window:
    """The one window. It outlives the demos, so it keeps its size and place from one to the next."""

    def __init__(self) -> None:
        width, height = pygame.display.get_desktop_sizes()[0]
        scale = max(1, int(0.9 * min(width / WIDTH, height / HEIGHT)))
        self._window = pygame.Window("pygame_retroaudio", (WIDTH * scale, HEIGHT * scale), resizable=True)
        self._window.minimum_size = (WIDTH, HEIGHT)
        icon = pygame.Surface((32, 32))
        icon.fill(INK)
        draw_text(icon, "♪", (6, 2), GOLD, scale=4)
        self._window.set_icon(icon)
        self._fullscreen = False
        self._gamepads: dict[int, pygame.joystick.JoystickType] = {}

    def set_title(self, title: str) -> None:
        # A file's name can hold what is not valid Unicode.
        title = f"{title} - pygame_retroaudio".encode(errors="replace").decode()
        if title != self._window.title:
            self._window.title = title

    def events(self) -> list[pygame.Event]:
        """What has happened since the last call, with mouse positions in canvas pixels."""
        events = pygame.event.get()
        for event in events:
            if event.type in MOUSE_EVENTS:
                view = viewport(self._window.size)
                x, y = event.pos
                event.pos = ((x - view.x) * WIDTH // view.width, (y - view.y) * HEIGHT // view.height)
            elif event.type == pygame.KEYDOWN and event.key == pygame.K_F11:
                self._toggle_fullscreen()
            elif event.type == pygame.JOYDEVICEADDED:
                self._open_gamepad(event.device_index)
            elif event.type == pygame.JOYDEVICEREMOVED:
                self._gamepads.pop(event.instance_id, None)
        return events

    def show(self, canvas: pygame.Surface) -> None:
        screen = self._window.get_surface()
        view = viewport(screen.get_size())
        if view.size != screen.get_size():
            screen.fill((0, 0, 0))
        if view.width % WIDTH:
            # Stretching too far and shrinking back blends only the seams, so letters keep even stems.
            # Doing the same for the rows would take most of a frame.
            stretched = pygame.transform.scale_by(canvas, (math.ceil(view.width / WIDTH), 1))
            canvas = pygame.transform.smoothscale(stretched, (view.width, HEIGHT))
        pygame.transform.scale(canvas.convert(screen), view.size, screen.subsurface(view))
        self._window.flip()

    def close(self) -> None:
        self._window.destroy()

    def _toggle_fullscreen(self) -> None:
        self._fullscreen = not self._fullscreen
        if self._fullscreen:
            self._window.set_fullscreen(desktop=True)
        else:
            self._window.set_windowed()

    def _open_gamepad(self, index: int) -> None:
        """A gamepad sends events only while something holds it open."""
        try:
            gamepad = pygame.joystick.Joystick(index)
        except pygame.error:  # unplugged again already
            return
        self._gamepads[gamepad.get_instance_id()] = gamepad
