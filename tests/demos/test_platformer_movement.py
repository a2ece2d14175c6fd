"""How the fox answers the controls. No sound is involved."""

import pygame
import pytest
from pygame_retroaudio.demos.common.script import key_event
from pygame_retroaudio.demos.platformer import hero as physics
from pygame_retroaudio.demos.platformer.controls import Controls
from pygame_retroaudio.demos.platformer.hero import Hero, Intent
from pygame_retroaudio.demos.platformer.level import LEVELS, ROWS, TILE, Level
from pygame_retroaudio.demos.platformer.pictures import COLOURS, PICTURES

FLOOR = (ROWS - 1) * TILE
PRESS = Intent(0, True, True)


def level_of(*rows):
    """A level whose lowest rows are these."""
    return Level("meadow", "Test", "\n".join(["." * len(rows[0])] * (ROWS - len(rows)) + list(rows)))


def jump_height(held_frames):
    level, hero = level_of("####"), Hero(32, FLOOR)
    heights = []
    for frame in range(60):
        hero.step(level, Intent(0, frame < held_frames, frame == 0))
        heights.append(FLOOR - hero.y)
    assert hero.grounded
    return max(heights)


def test_a_held_jump_rises_as_far_as_its_speed_and_gravity_say():
    expected = physics.JUMP_SPEED**2 / (2 * physics.HELD_GRAVITY)
    assert jump_height(60) == pytest.approx(expected, abs=physics.JUMP_SPEED)


def test_a_jump_is_higher_the_longer_it_is_held():
    assert TILE < jump_height(1) < jump_height(6) < jump_height(12) < jump_height(60)
    assert jump_height(1) < jump_height(60) / 2


@pytest.mark.parametrize(
    ("late", "jumps"), [(physics.COYOTE_FRAMES, True), (physics.COYOTE_FRAMES + 1, False)]
)
def test_a_jump_still_works_just_after_running_off_an_edge(late, jumps):
    level, hero = level_of("##......"), Hero(16, FLOOR)
    while hero.grounded:
        hero.step(level, Intent(1))
    for _ in range(late - 1):
        hero.step(level, Intent(1))
    assert ("jump" in hero.step(level, PRESS)) == jumps


@pytest.mark.parametrize(("height", "jumps"), [(20, True), (120, False)])
def test_a_jump_pressed_just_before_landing_is_remembered(height, jumps):
    level, hero = level_of("####"), Hero(32, FLOOR - height, speed_y=5, grounded=False)
    happened = hero.step(level, PRESS)
    for _ in range(40):
        happened += hero.step(level, Intent(0, True))
    assert ("jump" in happened) == jumps


def test_there_is_no_second_jump_in_the_air():
    level, hero = level_of("####"), Hero(32, FLOOR)
    assert [name for _ in range(15) for name in hero.step(level, PRESS)] == ["jump"]


def test_a_plank_is_passed_from_below_and_stood_on():
    level, hero = level_of("====", "....", "####"), Hero(32, FLOOR)
    for frame in range(60):
        hero.step(level, Intent(0, True, frame == 0))
    assert (hero.y, hero.grounded) == (FLOOR - 2 * TILE, True)


@pytest.mark.parametrize(
    ("direction", "stop"), [(1, 4 * TILE - physics.HALF_WIDTH), (-1, TILE + physics.HALF_WIDTH)]
)
def test_a_wall_stops_the_fox(direction, stop):
    level, hero = level_of("#...#", "#####"), Hero(40, FLOOR)
    for _ in range(60):
        hero.step(level, Intent(direction))
    assert (hero.x, hero.y) == (stop, FLOOR)


@pytest.mark.parametrize("every", [8, 12, 16, 20, 24])
def test_tapping_jump_at_any_easy_pace_gets_the_fox_out_of_water(every):
    level, hero = level_of("~~~##", "~~~##", "~~~##", "#####"), Hero(24, FLOOR)
    for frame in range(240):
        hero.step(level, Intent(1, frame % every < 5, frame % every == 0))
    assert hero.x > 3 * TILE


def pad(kind, **values):
    return pygame.Event(kind, instance_id=0, **values)


@pytest.mark.parametrize(
    ("down", "up"),
    [
        (key_event(pygame.K_RIGHT), key_event(pygame.K_RIGHT, False)),
        (key_event(pygame.K_d), key_event(pygame.K_d, False)),
        (pad(pygame.JOYAXISMOTION, axis=0, value=0.9), pad(pygame.JOYAXISMOTION, axis=0, value=0.1)),
        (pad(pygame.JOYHATMOTION, hat=0, value=(1, 0)), pad(pygame.JOYHATMOTION, hat=0, value=(0, 0))),
        (pad(pygame.JOYBUTTONDOWN, button=14), pad(pygame.JOYBUTTONUP, button=14)),
        (pad(pygame.JOYAXISMOTION, axis=0, value=1.0), pad(pygame.JOYDEVICEREMOVED)),
    ],
)
def test_keys_sticks_and_pads_all_steer(down, up):
    controls = Controls()
    assert controls.handle(down) == ["right"]
    assert controls.handle(down) == []
    assert controls.take_intent() == Intent(1)
    controls.handle(up)
    assert controls.take_intent() == Intent(0)


def test_a_tap_shorter_than_a_frame_still_jumps():
    controls = Controls()
    controls.handle(pad(pygame.JOYBUTTONDOWN, button=0))
    controls.handle(pad(pygame.JOYBUTTONUP, button=0))
    assert controls.take_intent() == Intent(0, False, True)
    assert controls.take_intent() == Intent()


def test_the_levels_hold_every_kind_of_creature():
    assert {mark for level in LEVELS for mark, _, _ in level.find("sbhvf")} == set("sbhvf")


@pytest.mark.parametrize("name", PICTURES)
def test_a_picture_is_a_rectangle_of_known_colours(name):
    rows = PICTURES[name].split()
    assert len({len(row) for row in rows}) == 1
    assert set("".join(rows)) <= {".", *COLOURS}
