"""The audio side's ends of the two queues, and its sense of time."""

from cython import NULL, address, cast, double, pointer, void
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_count, ra_load
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import MUSIC_STEP, QUEUE, Command, Report


def next_command(context: pointer[Context]) -> pointer[Command]:
    """The oldest command, or NULL. It stays in the queue until `finish_command`."""
    if context.commands_read == ra_load(address(context.commands_written)):
        return NULL
    return address(context.commands[context.commands_read % QUEUE])


def finish_command(context: pointer[Context]) -> void:
    ra_count(address(context.commands_read))


def report_room(context: pointer[Context]) -> int64_t:
    return QUEUE - (context.reports_written - ra_load(address(context.reports_read)))


def report(context: pointer[Context], news: int32_t, target: int64_t, value: int64_t) -> void:
    """Steps and beats give way when nobody collects them, so that news of freed memory always fits."""
    if report_room(context) <= (QUEUE * 3 // 4 if news >= MUSIC_STEP else 0):
        return
    entry: pointer[Report] = address(context.reports[context.reports_written % QUEUE])
    entry.time = context.time
    entry.news = news
    entry.target = target
    entry.value = value
    ra_count(address(context.reports_written))


def to_frames(context: pointer[Context], seconds: double) -> int32_t:
    return cast(int32_t, min(seconds * context.rate + 0.5, 2e9))


def to_ramp(context: pointer[Context], seconds: double) -> int32_t:
    """The frames of a fade: never so few that it clicks."""
    return max(to_frames(context, seconds), context.ramp)
