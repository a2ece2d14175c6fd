"""Several threads at once against the live callback, while engines come and go."""

import numpy as np
from live_games import emitted, play_game

PESTS = """
import random, threading, traceback
import tiny_modules

waiting_for_the_device.stop()  # a thread that renders in a late device's place belongs in this test
stream = write("stream.wav", hiss(30000, 2, level=0.2), 44100)
module, song, cry = tiny_modules.chord("it"), beeps(300), ra.Cry.generate("newt")
failures = []

def pester(audio, seed, stop):
    dice, voices = random.Random(seed), []
    assets = [audio.load(module), steady(0.1)]

    def play():
        assets[1] = sample(hiss(dice.randrange(1, 3000)))
        voices.append(audio.play(assets[1], 0.3, pitch=dice.uniform(0.5, 3), loop=True))

    def free():
        audio.free(assets.pop(0))
        assets.insert(0, audio.load(module))
        audio.free(assets[1])

    acts = [
        play, play, free, audio.stop_all, audio.music.pause, audio.music.resume,
        lambda: voices and voices.pop().stop(dice.choice([0, 0.02])),
        lambda: audio.music.transition(dice.choice([*assets, stream, song]), 0.02, at=dice.choice(["now", "beat"])),
        lambda: audio.music.queue(dice.choice([stream, song])),
        lambda: audio.music.seek(dice.random()),
        lambda: (audio.music.position, audio.music.levels, audio.stats, audio.time),
        lambda: setattr(audio.ui, "theme", dice.choice(["retro", "glass", "default"])),
        lambda: audio.ui.play("confirm"),
        lambda: audio.play_cry(cry, pitch=4, exclusive=dice.random() < 0.2),
        lambda: setattr(audio.buses.effects, "echo", dice.choice([None, ra.Echo(0.01)])),
    ]
    while not stop.is_set():
        dice.choice(acts)()
        time.sleep(0)

def guarded(*arguments):
    try:
        pester(*arguments)
    except ra.ClosedError:
        pass
    except BaseException:
        failures.append(traceback.format_exc())

def storm(seed, ticks):
    "The engine is closed while the threads are still at it."
    audio, stop = ra.RetroAudio("mixer", buffer=256), threading.Event()
    pests = [threading.Thread(target=guarded, args=(audio, seed * 4 + index, stop)) for index in range(4)]
    for pest in pests:
        pest.start()
    for _ in range(ticks):
        audio.tick(200)
    audio.close()
    stop.set()
    for pest in pests:
        pest.join()
    assert not failures, failures[0]

sys.setswitchinterval(1e-4)
"""


def check_output(folder):
    sound = emitted(folder)
    assert (np.abs(sound) <= 1).all()
    assert np.abs(sound).max() > 0.05  # the share of silence depends on how quickly engines open


def test_four_threads_do_everything_at_once(tmp_path):
    play_game(tmp_path, PESTS + "storm(0, 600)")
    check_output(tmp_path)


def test_two_hundred_engines_open_and_close_under_them(tmp_path):
    game = """
for cycle in range(200):
    storm(cycle, 4)
print(pygame.mixer.get_busy(), pygame.mixer.get_num_channels())
"""
    assert play_game(tmp_path, PESTS + game).split() == ["False", "8"]
    check_output(tmp_path)
