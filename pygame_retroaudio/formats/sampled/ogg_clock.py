"""Where a bitstream's packets lie in time, for the codecs whose packets state their own length."""

from collections.abc import Callable, Iterator

from .ogg_pages import Bitstream, Packet, Page


class PacketClock:
    """Counts from the first packet of sound, wherever the bitstream's clock stood then."""

    def __init__(self, bitstream: Bitstream, last_header: Packet, duration: Callable[[bytes], int]) -> None:
        self._bitstream = bitstream
        self._start = last_header.page, last_header.segments
        self._last, previous = bitstream.ending()
        page, length = last_header.page, 0
        for packet in bitstream.packets(*self._start):
            if length and packet.page is not page:
                break
            page, final = packet.page, duration(packet.data)
            length += final
        if not length:
            raise bitstream.file.cut_short("before its first page of sound")
        self._first = page
        if page.offset == self._last.offset:
            self._origin, self.length = 0, one_page_length(page, length, final)
            return
        self._origin = page.granule - length
        self.length = self._last.granule - self._origin
        if previous and not self._last.is_plausible_after(previous):
            start, packets = self._after(previous)
            self.length = start + sum(map(duration, packets))

    def packets_before(self, time: int) -> tuple[int, Iterator[bytes]]:
        """The packets from shortly before `time`, and when the first of them starts."""
        end = self._last.offset if time > 0 else 0
        if page := self._bitstream.page_before(time + self._origin, self._first.offset, end):
            return self._after(page)
        return 0, (packet.data for packet in self._bitstream.packets(*self._start))

    def _after(self, page: Page) -> tuple[int, Iterator[bytes]]:
        packets = self._bitstream.packets(page, len(page.lacing.rstrip(b"\xff")))
        return page.granule - self._origin, (packet.data for packet in packets)


def one_page_length(page: Page, decoded: int, last_packet: int) -> int:
    """The length of a bitstream with one page of sound, whose clock can trim only the last packet."""
    return page.granule if decoded - last_packet <= page.granule <= decoded else decoded
