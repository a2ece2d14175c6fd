"""Lays the public API out in Markdown that reads alike in the repository and on the site."""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path

import pygame_retroaudio as ra
from tooling.manual.docstrings import items, sections
from tooling.manual.members import CHAPTERS, Member, members_of, topics

PATH = Path(__file__).parents[2] / "docs" / "api.md"

_INTRODUCTION = """\
# API

<!-- Made from the docstrings. Edit those, and then run `python -m tooling.manual`. -->

This page explains every call and every argument. Your code editor shows the same words, and so does `help()`.
The examples take `pygame`, `ra` and `audio` [as given](guide.md#about-the-examples), and the
[glossary](glossary.md) explains the audio words.

The most used calls are [`audio.play`](#audioplay), [`audio.music.play`](#audiomusicplay),
[`audio.ui.play`](#audiouiplay), [`audio.tick`](#audiotick) and [`Sample.load`](#sampleload)."""

_CONVENTIONS = """\
Throughout this page:

- Write `ra.` before a class's name, as in `ra.Sample.load("jump.wav")`.
- Times are seconds, from 0 to a day. Volume is 0 to 1, pan is -1 (left) to 1, and pitch is a ratio from 0.1 to 4 that
  changes speed too. Hz counts vibrations a second: the more, the higher the sound.
- An amount that is out of range is taken as the nearest one in range. NaN and wrong types raise an [error](#errors).
- In a call's first line, `name=value` shows the default, and the arguments after a `*` must be given by name.
- An asset is something to play, such as a sound or a song. It never changes once it is made. Whatever takes an asset
  also takes its path.
- `tick()` posts the [events](#events) to pygame's event queue, if that is initialised.
- The public API is the names at the top of `pygame_retroaudio`, and the members of what they return. Every submodule
  but [`mixer`](#mixer), and every name that starts with an underscore, is private and may change.
  `ra.__version__` is the release."""

_TITLES = {"Args": "Arguments"}
_TOPICS = {name for names in CHAPTERS.values() for name in names.split() if name[0].isupper()}
_CODE_OR_PAGE = re.compile(r"`([^`]+)`|\bdocs/(([\w-]+)\.md(?:#([\w-]+))?)")


def page() -> str:
    blocks = [_INTRODUCTION, _contents(), _CONVENTIONS]
    first_with: dict[object, Member] = {}
    for chapter in CHAPTERS:
        blocks.append(f"## {chapter}")
        for topic in topics(chapter):
            members = list(members_of(topic))
            blocks += [f"### {topic.label}", *_description(topic)]
            if len(members) > 5:
                blocks.append("**Members:** " + _index(sorted(members, key=lambda each: each.label.lower())))
            for member in members:
                # A method that several classes inherit is explained under the first of them.
                function = getattr(member.value, "__func__", member.value)
                first = first_with.setdefault(function, member) if member.parameters else member
                blocks.append(f"#### {member.label}")
                blocks += _description(member) if first is member else _reference(member, first)
    return "\n\n".join(blocks) + "\n"


def anchor(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _contents() -> str:
    rows = (f"| [{chapter}](#{anchor(chapter)}) | {_index(topics(chapter))} |" for chapter in CHAPTERS)
    return "\n".join(["| For | See |", "|---|---|", *rows])


def _index(members: list[Member]) -> str:
    """Links, named without the part that all their labels begin with."""
    shared = min((each.label.rpartition(".")[0] for each in members), key=len) + "."
    return ", ".join(f"[`{each.label.removeprefix(shared)}`](#{anchor(each.label)})" for each in members)


def _description(member: Member) -> Iterator[str]:
    if (parameters := member.parameters) is not None:
        yield f"`{member.label}{_signature(parameters)}`"
    for heading, text in sections(member.docstring):
        title = f"**{_TITLES.get(heading, heading)}:**"
        if heading == "":
            yield _linked(text, member)
        elif heading == "Example":
            yield f"```python\n{text}\n```"
        elif heading == "Returns":
            yield f"{title} {_linked(' '.join(text.split()), member)}"
        else:
            yield title
            yield "\n".join(_linked(f"- `{name}`: {words}", member) for name, words in items(text))
    if getattr(member.value, "fset", None):
        yield "*You can assign to it.*"
    elif inspect.isclass(member.value) and issubclass(member.value, BaseException):
        bases = " and ".join(f"`{base.__name__}`" for base in member.value.__bases__)
        yield _linked(f"It is a kind of {bases}.", member)


def _reference(member: Member, first: Member) -> list[str]:
    signature, summary, *_ = _description(member)
    return [signature, f"{summary.partition('.')[0]}. See [`{first.label}`](#{anchor(first.label)})."]


def _signature(parameters: list[inspect.Parameter]) -> str:
    """Without annotations, which name private classes and print differently in each Python."""
    plain = [each.replace(annotation=each.empty, default=_shortened(each.default)) for each in parameters]
    return str(inspect.Signature(plain))


class _Verbatim(str):
    def __repr__(self) -> str:
        return str(self)


def _shortened(default: object) -> object:
    kind = type(default)
    if kind.__name__ in dir(ra) and default == kind():
        return _Verbatim(f"{kind.__name__}()")
    if isinstance(default, str):
        return _Verbatim(f'"{default}"')
    return _Verbatim("...") if default is ... else default


def _words_for(page_name: str, wanted: str | None) -> str:
    """The page's title, and the heading whose anchor is wanted."""
    text = (PATH.parent / f"{page_name}.md").read_text("utf-8")
    title, *headings = re.findall(r"^#+ (.+)", text, re.MULTILINE)
    return ": ".join([title, *(heading for heading in headings if anchor(heading) == wanted)])


def _linked(text: str, member: Member) -> str:
    """Makes links of the public classes in backticks, and of `docs/page.md#heading`."""

    def link(found: re.Match[str]) -> str:
        code, target, page_name, heading = found.groups()
        if target:
            return f"[{_words_for(page_name, heading)}]({target})"
        if member.label.startswith("mixer") and code in ("Sound", "Channel"):
            return f"[`{code}`](#{anchor(f'mixer.{code}')})"
        is_elsewhere = code in _TOPICS and code != member.label.partition(".")[0]
        return f"[`{code}`](#{anchor(code)})" if is_elsewhere else found[0]

    return _CODE_OR_PAGE.sub(link, text)
