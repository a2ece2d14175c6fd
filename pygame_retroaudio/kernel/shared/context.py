"""The audio side's ends of the two queues, and seconds as frames."""

from cython import NULL, address, cast, double, p_void, pointer, void
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_increment, ra_load
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import QUEUE, Command, Report, ReportType


def next_command(context: pointer[Context]) -> pointer[Command]:
    """The oldest command, or NULL. It stays in the queue until `finish_command`."""
    if context.commands_read == ra_load(address(context.commands_written)):
        return NULL
    return address(context.commands[context.commands_read % QUEUE])


def finish_command(context: pointer[Context]) -> void:
    ra_increment(address(context.commands_read))


def report_voice(context: pointer[Context], type: ReportType, voice: int32_t) -> void:
    _report(context, Report(time=context.time, type=type, voice=voice, deck=NULL, count=0), QUEUE)


def report_deck(context: pointer[Context], type: ReportType, deck: p_void) -> void:
    _report(context, Report(time=context.time, type=type, voice=0, deck=deck, count=0), QUEUE)


def report_progress(context: pointer[Context], type: ReportType, deck: p_void, count: int64_t) -> void:
    """A step or a beat. They are left out when nobody collects them, so that the other reports always fit."""
    _report(context, Report(time=context.time, type=type, voice=0, deck=deck, count=count), QUEUE // 4)


def _report(context: pointer[Context], report: Report, most_waiting: int64_t) -> void:
    if context.reports_written - ra_load(address(context.reports_read)) < most_waiting:
        context.reports[context.reports_written % QUEUE] = report
        ra_increment(address(context.reports_written))


def to_frames(context: pointer[Context], seconds: double) -> int32_t:
    return cast(int32_t, min(seconds * context.rate + 0.5, 2e9))


def to_ramp(context: pointer[Context], seconds: double) -> int32_t:
    """The frames of a fade: never so few that it clicks."""
    return max(to_frames(context, seconds), context.ramp)


def to_glide(context: pointer[Context], seconds: double) -> int32_t:
    """The frames of a glide, or 0 for a jump."""
    return to_ramp(context, seconds) if seconds else 0
