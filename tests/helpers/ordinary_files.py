"""Sound files as ffmpeg and sox write, trim, pipe and tag them, and as copying and joining leave them."""

import re
import shlex
import struct
import subprocess
from itertools import zip_longest

import numpy as np
import soundfile
from sound_files import ape_tag, chunk, id3, sweep

SECONDS = 3
RATE = 44100


def written(tool, suffix, options):
    return {f"{tool} {option} .{suffix}": f"{tool} in.wav {option} out.{suffix}" for option in options}


def codecs(names):
    return [f"-c:a {name}" for name in names.split()]


SHAPES = ["", "-ac 1", "-ar 8000 -ac 1", "-ar 48000"]
SOX_DEPTHS = ["", "-b 8", "-b 24", "-r 11025 -c 1"]
TAGS = "-metadata title=Höhle -metadata comment=" + "long" * 2000
ENCODERS = {
    "wav": "",
    "aiff": "",
    "flac": "",
    "mp3": "-q:a 4",
    "mp2": "",
    "ogg": "",
    "opus": "",
    "oga": "",
    "wv": "",
    "voc": "",
    "au": "",
}

# Each is one or more commands, of which the last writes out.SUFFIX, or writes to a pipe.
COMMANDS = {
    **written("ffmpeg", "wav", [*SHAPES, "-ac 6", "-rf64 always", "-write_bext 1", "-write_peak on"]),
    **written("ffmpeg", "wav", codecs("pcm_u8 pcm_s24le pcm_s32le pcm_f32le pcm_f64le pcm_alaw pcm_mulaw")),
    **written("ffmpeg", "wav", codecs("adpcm_ms adpcm_ima_wav libmp3lame mp2")),
    **written("ffmpeg", "wav", ["-c:a adpcm_ms -ac 1 -ar 22050", "-c:a adpcm_ima_wav -ac 1 -ar 96000"]),
    **written("ffmpeg", "wav", ["-c:a adpcm_ms -ar 96000", "-c:a pcm_mulaw -ar 96000"]),
    **written("ffmpeg", "aiff", [*SHAPES, "-write_id3v2 1 -metadata title=Cave"]),
    **written("ffmpeg", "aiff", codecs("pcm_s8 pcm_u8 pcm_s16le pcm_s24be pcm_s32be pcm_f32be pcm_f64be")),
    **written("ffmpeg", "aiff", codecs("pcm_alaw pcm_mulaw adpcm_ima_qt")),
    **written("ffmpeg", "au", codecs("pcm_mulaw pcm_s8 pcm_s24be pcm_f32be")),
    **written(
        "ffmpeg", "voc", [*SHAPES, "-c:a pcm_u8 -ac 1 -ar 8000", *codecs("pcm_s16le pcm_alaw pcm_mulaw")]
    ),
    **written("ffmpeg", "w64", ["", "-c:a pcm_f32le"]),
    **written("ffmpeg", "caf", ["", "-c:a pcm_s24le"]),
    **written("ffmpeg", "flac", [*SHAPES, "-ac 6", "-sample_fmt s32", "-ar 96000", "-ar 37123"]),
    **written(
        "ffmpeg", "flac", ["-compression_level 0", "-compression_level 12", "-frame_size 100", "-t 0.01"]
    ),
    **written("ffmpeg", "oga", [*SHAPES, "-sample_fmt s32", "-t 0.01"]),
    **written(
        "ffmpeg", "mp3", [*SHAPES, "-ar 22050", "-ar 11025", "-b:a 320k", "-b:a 32k", "-q:a 0", "-q:a 9"]
    ),
    **written("ffmpeg", "mp3", ["-abr 1", "-write_xing 0", "-q:a 2 -write_xing 0", "-id3v2_version 0"]),
    **written("ffmpeg", "mp3", ["-write_id3v1 1 -metadata title=Cave", "-c:a libshine", "-t 0.01"]),
    **written("ffmpeg", "mp2", ["-b:a 64k", "-b:a 128k", "-ar 22050 -b:a 64k", "-ac 1", "-c:a libtwolame"]),
    **written("ffmpeg", "mp2", ["-c:a libtwolame -error_protection 1", "-c:a libtwolame -q:a 5"]),
    **written("ffmpeg", "ogg", [*SHAPES, "-ac 6", "-q:a -1", "-q:a 10", "-c:a vorbis -strict -2", "-t 0.01"]),
    **written("ffmpeg", "ogg", ["-page_duration 1000", "-c:a libopus", "-output_ts_offset 100"]),
    **written("ffmpeg", "opus", [*SHAPES, "-ac 6", "-b:a 12k", "-c:a opus -strict -2", "-t 0.01"]),
    **written("ffmpeg", "opus", ["-frame_duration 2.5", "-frame_duration 120", "-output_ts_offset 100"]),
    **written("ffmpeg", "wv", [*SHAPES, "-ac 6", *(f"-sample_fmt {depth}p" for depth in ("s32", "flt"))]),
    **written("sox", "wav", [*SOX_DEPTHS, "-b 32", "-e float", "-e u-law", "-e a-law", "-B"]),
    **written("sox", "wav", ["-e ima-adpcm", "-e ms-adpcm", "-e gsm-full-rate -c 1 -r 8000"]),
    **written("sox", "aiff", SOX_DEPTHS),
    **written("sox", "aifc", ["", "-e float"]),
    **written("sox", "au", ["", "-e u-law"]),
    **written("sox", "8svx", ["-c 1 -r 8000", "-r 22050"]),
    **written("sox", "voc", ["", "-b 8 -c 1 -r 8000", "-b 8 -r 10000"]),
    **written("sox", "flac", SOX_DEPTHS),
    **written("sox", "ogg", ["", "-C -1", "-C 10", "-r 11025 -c 1"]),
    **written("sox", "mp3", ["", "-C -4.2", "-C 8 -r 8000 -c 1"]),
    **written("sox", "mp2", [""]),
    **written("sox", "wv", SOX_DEPTHS),
}
for suffix, option in ENCODERS.items():
    whole = f"ffmpeg in.wav {option} whole.{suffix}"
    COMMANDS |= {
        f"tagged .{suffix}": f"ffmpeg in.wav {option} {TAGS} out.{suffix}",
        f"piped by ffmpeg .{suffix}": f"ffmpeg in.wav {option} -f {suffix} -",
    }
    if suffix not in ("wav", "aiff", "voc", "au"):
        COMMANDS |= {
            f"end trimmed .{suffix}": f"{whole}; ffmpeg whole.{suffix} -t 1.3 -c copy out.{suffix}",
            f"start skipped .{suffix}": f"{whole}; ffmpeg whole.{suffix} -ss 0.7 -c copy out.{suffix}",
        } | {
            f"sought to {time} .{suffix}": f"{whole}; ffmpeg -ss {time} -i whole.{suffix} -c copy out.{suffix}"
            for time in (0.5, 1.9, 2.7)
        }
for suffix in ("wav", "aiff", "au", "flac", "ogg", "mp3"):
    COMMANDS[f"piped by sox .{suffix}"] = f"sox --ignore-length in.wav -t {suffix} -"
for codec in ("adpcm_ms", "adpcm_ima_wav", "pcm_s24le", "pcm_s16le -rf64 always"):
    COMMANDS[f"piped {codec} .wav"] = f"ffmpeg in.wav -c:a {codec} -f wav -"
for suffix in ("mp3", "flac", "ogg"):
    COMMANDS[f"cover art .{suffix}"] = (
        "ffmpeg -f lavfi -i testsrc=d=1 -frames 1 cover.png; ffmpeg in.wav -i cover.png -map 0 -map 1 "
        f"-disposition:v attached_pic out.{suffix}"
    )
for suffix, codec in [("ogg", "libvorbis"), ("opus", "libopus")]:
    COMMANDS |= {
        f"out of WebM .{suffix}": f"ffmpeg in.wav -c:a {codec} a.webm; ffmpeg a.webm -c copy out.{suffix}",
        f"beside video .{suffix}": f"ffmpeg in.wav -f lavfi -i testsrc=d=3:s=64x64 -c:a {codec} -f ogg -",
        f"two tracks .{suffix}": f"ffmpeg in.wav -map 0 -map 0 -c:a {codec} -f ogg -",
    }


def patched(data, name, offset, value, code="<I"):
    """`data` with a number changed, `offset` bytes after the first `name`."""
    data = bytearray(data)
    struct.pack_into(code, data, data.index(name) + offset, value)
    return bytes(data)


JUNK = np.random.default_rng(1).bytes(3000)
ANY_FILE = {
    "one byte short": lambda data: data[:-1],
    "a third missing": lambda data: data[: len(data) * 2 // 3],
    "zeros after": lambda data: data + bytes(5000),
    "junk after": lambda data: data + JUNK,
    "ID3v1 after": lambda data: data + b"TAG" + bytes(125),
    "APE tag after": lambda data: data + ape_tag({b"Title": b"Cave", b"Cover": JUNK}),
    "ID3v2 before": lambda data: id3(bytes(300)) + data,
}
# Each is the name of a command, and what happens to its file.
EDITS = {
    f"{name} .{suffix}": (f"tagged .{suffix}", edit)
    for suffix in ("wav", "aiff", "flac", "mp3", "mp2", "ogg", "opus", "oga", "wv", "voc")
    for name, edit in ANY_FILE.items()
}
WAV, MP3, BARE_MP3 = "ffmpeg  .wav", "ffmpeg -q:a 0 .mp3", "ffmpeg -q:a 2 -write_xing 0 .mp3"
EDITS |= {
    "data size overstated .wav": (WAV, lambda data: patched(data, b"data", 4, 4 * RATE * SECONDS + 8)),
    "data size odd .wav": (WAV, lambda data: patched(data, b"data", 4, 4 * RATE * SECONDS - 1)),
    "RIFF size zero .wav": (WAV, lambda data: patched(data, b"RIFF", 4, 0)),
    "RIFF size of the data .wav": (WAV, lambda data: patched(data, b"RIFF", 4, 4 * RATE * SECONDS)),
    "byte rate wrong .wav": (WAV, lambda data: patched(data, b"fmt ", 16, 1)),
    "block size wrong .wav": (WAV, lambda data: patched(data, b"fmt ", 20, 2, "<H")),
    "unnamed chunk .wav": (WAV, lambda data: data[:12] + chunk(bytes(4), bytes(8)) + data[12:]),
    "cut chunk after .wav": (WAV, lambda data: data + b"LIST\xff\0\0\0INFO"),
    "ADPCM cut .wav": ("ffmpeg -c:a adpcm_ms .wav", lambda data: data[:-1500]),
    "IMA cut .wav": ("ffmpeg -c:a adpcm_ima_wav .wav", lambda data: data[:-1500]),
    "Xing side info not zero .mp3": (MP3, lambda data: patched(data, b"Xing", -20, 0x01020304)),
    "Xing count too low .mp3": (MP3, lambda data: patched(data, b"Xing", 8, 50, ">I")),
    "Xing count too high .mp3": (MP3, lambda data: patched(data, b"Xing", 8, 5000, ">I")),
    "Xing states nothing .mp3": (MP3, lambda data: patched(data, b"Xing", 4, 0)),
    "starts inside a frame .mp3": (BARE_MP3, lambda data: data[5000:]),
    "starts inside a frame .mp2": ("ffmpeg -b:a 128k .mp2", lambda data: data[5000:]),
    "zeros before .mp3": ("ffmpeg -id3v2_version 0 .mp3", lambda data: bytes(9000) + data),
    "junk before .ogg": ("ffmpeg  .ogg", lambda data: JUNK + data),
    "junk before .flac": ("ffmpeg  .flac", lambda data: JUNK + data),
    "junk before .mp3": ("ffmpeg -id3v2_version 0 .mp3", lambda data: JUNK + data),
    "ID3 size too small .mp3": ("ffmpeg -id3v2_version 0 .mp3", lambda data: id3(bytes(9)) + b"title" + data),
}
# Each is the names of the commands whose files are joined end to end.
JOINS = {
    f"{name} .{suffix}": [f"ffmpeg {shape} .{suffix}" for shape in shapes]
    for suffix in ("ogg", "opus", "mp3", "oga", "flac")
    for name, shapes in {
        "twice": ["", ""],
        "short, long, short": ["-t 0.01", "", "-t 0.01"],
        "mono then stereo": ["-ac 1", ""],
        "two rates": ["", "-ar 48000"],
    }.items()
}
NAMES = [*COMMANDS, *EDITS, *JOINS]


def suffix_of(name):
    return name.rpartition(".")[2]


class Workshop:
    """Makes files in a folder. Starting ffmpeg costs more than its work, so one run serves a whole suffix."""

    def __init__(self, folder):
        self._folder = folder
        soundfile.write(folder / "in.wav", sweep(RATE * SECONDS, rate=RATE), RATE)

    def path(self, name):
        path = self._folder / self._file_name(name)
        if path.exists():
            return path
        if name in JOINS:
            path.write_bytes(b"".join(self.path(part).read_bytes() for part in JOINS[name]))
        elif name in EDITS:
            original, edit = EDITS[name]
            path.write_bytes(edit(self.path(original).read_bytes()))
        else:
            scripts = [self._script(each) for each in COMMANDS if suffix_of(each) == suffix_of(name)]
            for commands in zip_longest(*scripts):
                self._run_together(dict.fromkeys(filter(None, commands)))
        return path

    def decode(self, rates):
        """ffmpeg's floats for each name in `rates`, at that rate."""
        commands = []
        for name, rate in rates.items():
            path = self.path(name)
            decoder = "-c:a libopus" if b"OpusHead" in path.read_bytes()[:999] else ""
            commands.append(f"ffmpeg {decoder} -i {path.name} -ar {rate} -f f32le {path.stem}.raw")
        self._run_together(commands, ":a:0")
        floats = {}
        for name in rates:
            raw = self.path(name).with_suffix(".raw")
            floats[name] = np.fromfile(raw, "<f4")
            raw.unlink()
        return floats

    def _file_name(self, name):
        return f"{NAMES.index(name)}.{suffix_of(name)}"

    def _script(self, name):
        script = re.sub(r"ffmpeg (?!-)", "ffmpeg -i ", COMMANDS[name])
        script = re.sub(r" -$", " - > out.piped", script)
        return re.sub(r"out\.\w+$", self._file_name(name), script).split("; ")

    def _run_together(self, commands, stream=""):
        """Those ffmpeg commands that make one file from one become a single command."""
        inputs, outputs = [], []
        for tool, *words in map(shlex.split, commands):
            if ">" in words:
                (self._folder / words[-1]).write_bytes(self._run(tool, words[:-2]))
            elif tool != "ffmpeg" or words.count("-i") > 1:
                self._run(tool, words)
            else:
                end = words.index("-i") + 2
                outputs += ["-map", f"{inputs.count('-i')}{stream}", *words[end:]]
                inputs += words[:end]
        if inputs:
            self._run("ffmpeg", inputs + outputs)

    def _run(self, tool, words):
        # Without -R, sox dithers with other noise on every run.
        options = ["-v", "error", "-nostdin", "-y"] if tool == "ffmpeg" else ["-R"]
        return subprocess.run(
            [tool, *options, *words], cwd=self._folder, capture_output=True, check=True
        ).stdout
