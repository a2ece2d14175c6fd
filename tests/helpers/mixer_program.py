"""Runs a random program of pygame.mixer calls on SDL's disk driver, and prints what happened as JSON.

    python mixer_program.py SEED ROUNDS ours|theirs

Every sound is a steady level, so the output tells which are playing and how loud. A call that sets something going
that ends by itself is the last of its round, and the next round waits for that. So no result depends on timing.
"""

import json
import os
import random
import sys
import time
import wave
from pathlib import Path

os.environ.update(SDL_AUDIODRIVER="disk", SDL_DISKAUDIOFILE="out.raw", SDL_VIDEODRIVER="dummy")

import numpy as np
import pygame

seed, rounds, whose = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
if whose == "ours":
    from steady_device import waiting_for_the_device

    import pygame_retroaudio as ra
    from pygame_retroaudio.mixer.channels import channels
    from pygame_retroaudio.mixer.session import session

    waiting_for_the_device.start()
    ra.install()

from pygame import mixer  # noqa: E402
from pygame.mixer import music  # noqa: E402

RATE = 22050
SETTLE = 0.15
dice = random.Random(seed)
mixer.pre_init(RATE, -16, 2, 256, allowedchanges=0)
pygame.init()


def levels(seconds):
    return np.tile(np.array([dice.randint(300, 2000) for _ in "lr"], np.int16), (int(RATE * seconds), 1))


def write(name, seconds):
    with wave.open(name, "wb") as file:
        file.setparams((2, 2, RATE, 0, "NONE", ""))
        file.writeframes(levels(seconds).tobytes())
    return name


LONG = [pygame.sndarray.make_sound(levels(100)) for _ in range(3)]
SHORT = pygame.sndarray.make_sound(levels(0.02))
PIECES = [write("one.wav", 100), write("two.wav", 100)]
BRIEF = write("brief.wav", 0.015)


def sound():
    return dice.choice(LONG)


def channel():
    return mixer.Channel(dice.choice([0, 0, 1, 1, 2, 3, 8]))


def volume():
    return dice.choice([0, 0.1, 0.33, 0.5, 0.77, 1, 1, 1.5, -1])


def resize():
    mixer.stop()
    mixer.stop()  # pygame goes on reporting a sound that was queued on a channel that it removed
    mixer.set_num_channels(dice.choice([3, 4, 8, 9]))


def fade(what):
    mixer.unpause()  # a paused channel's fade would begin in the middle of a later round
    what.fadeout(dice.choice([0, 30]))


def fade_music(then=lambda: None):
    music.unpause()  # pygame hangs if it loads while a fade is paused
    music.fadeout(30)
    then()


def play_piece(name, loops):
    music.load(name)
    music.play(loops)


# A name, and how often it is picked.
CALLS = {
    "Sound.play": (6, lambda: sound().play(dice.choice([0, 1, -1]))),
    "Sound.stop": (1, lambda: sound().stop()),
    "Sound.set_volume": (2, lambda: sound().set_volume(volume())),
    "Channel.play": (3, lambda: channel().play(sound())),
    "Channel.queue": (3, lambda: channel().queue(sound())),
    "Channel.stop": (2, lambda: channel().stop()),
    "Channel.pause": (1, lambda: channel().pause()),
    "Channel.unpause": (1, lambda: channel().unpause()),
    "Channel.set_volume": (2, lambda: channel().set_volume(volume())),
    "Channel.set_volume twice": (2, lambda: channel().set_volume(dice.random(), dice.random())),
    "Channel.set_endevent": (3, lambda: channel().set_endevent(pygame.USEREVENT + dice.randrange(2))),
    "stop": (0.3, mixer.stop),
    "pause": (0.3, mixer.pause),
    "unpause": (1, mixer.unpause),
    "set_reserved": (0.5, lambda: mixer.set_reserved(dice.randrange(4))),
    "set_num_channels": (0.3, resize),
    "find_channel": (2, lambda: mixer.find_channel(dice.random() < 0.5)),
    "music.load": (0.5, lambda: music.load(dice.choice([*PIECES, "missing.wav", __file__]))),
    "music.load and play": (2, lambda: play_piece(dice.choice(PIECES), dice.choice([0, -1]))),
    "music.queue": (2, lambda: music.queue(dice.choice([*PIECES, BRIEF]))),
    "music.stop": (0.5, music.stop),
    "music.unload": (0.2, music.unload),
    "music.pause": (0.7, music.pause),
    "music.unpause": (1, music.unpause),
    "music.rewind": (0.3, music.rewind),
    "music.set_volume": (1, lambda: music.set_volume(volume())),
    "music.set_endevent": (1, lambda: music.set_endevent(dice.choice([0, pygame.USEREVENT + 2]))),
}
LAST_CALLS = {
    "nothing": lambda: None,
    "short": lambda: SHORT.play(dice.randrange(3)),
    "short on a channel": lambda: channel().play(SHORT),
    "maxtime": lambda: sound().play(-1, 30),
    "fade in": lambda: channel().play(sound(), fade_ms=30),
    "Sound.fadeout": lambda: fade(sound()),
    "Channel.fadeout": lambda: fade(channel()),
    "fadeout": lambda: fade(mixer),
    "music.play": lambda: music.play(dice.randrange(3), 0, dice.choice([0, 30])),
    "brief music": lambda: play_piece(BRIEF, dice.randrange(3)),
    "brief music and a queue": lambda: (music.load(BRIEF), music.queue(PIECES[0]), music.play(2)),
    "music.fadeout": fade_music,
    "music.fadeout and load": lambda: fade_music(lambda: play_piece(dice.choice(PIECES), -1)),
}


def plain(value):
    if isinstance(value, mixer.Sound):
        return [*LONG, SHORT].index(value)
    return f"channel {value.id}" if isinstance(value, mixer.Channel) else value


def attempt(name, call):
    try:
        result = plain(call())
    except Exception as error:
        result = type(error).__name__
    time.sleep(0.002)  # pygame tells the oldest channel by the millisecond
    return [name, result]


def state():
    events = [event for event in pygame.event.get() if 0 <= event.type - pygame.USEREVENT < 3]
    return {
        "channels": [
            [each.get_busy(), plain(each.get_sound()), plain(each.get_queue()), each.get_volume()]
            for each in map(mixer.Channel, range(mixer.get_num_channels()))
        ],
        "sounds": [[each.get_num_channels(), each.get_volume()] for each in [*LONG, SHORT]],
        "busy": [mixer.get_busy(), music.get_busy(), music.get_volume()],
        "events": sorted([event.type - pygame.USEREVENT, event.dict.get("code", -1)] for event in events),
    }


def settle():
    """Returns the number of a frame by which all that ends by itself has ended.

    A thread of ours starts what was waiting and posts the events. It may be held up, so its calls are made here too.
    """
    for _ in range(2):
        frame = wait()
        if whose == "ours":
            channels.poll()
            session.music.poll()
    return frame


def wait():
    """Waits by the wall clock, which times pygame's fades, and by the output. Returns the last frame's number.

    The frame is read afterwards, since on Windows SDL lets nobody else open its file.
    """
    output = Path("out.raw")
    goal, end = output.stat().st_size + 4 * RATE * SETTLE, time.monotonic() + SETTLE
    while output.stat().st_size < goal or time.monotonic() < end:
        time.sleep(0.01)
    return int(goal) // 4 - 1


log = []
for _ in range(rounds):
    names = dice.choices(list(CALLS), [weight for weight, _ in CALLS.values()], k=dice.randint(1, 8))
    calls = [attempt(name, CALLS[name][1]) for name in names]
    before = state()
    calls.append(attempt(*dice.choice(list(LAST_CALLS.items()))))
    log.append({"calls": calls, "before": before, "heard": settle(), "after": state()})
print(json.dumps(log))
