"""Refusing an upload from its headers.

Waitress stores a whole body on disk before the application sees the request. These classes hand
on a request that cannot be accepted at once and without its body, which is then thrown away as
it arrives: a browser whose connection is cut in mid-upload would not show the refusal.
"""

from typing import Any

from waitress.adjustments import Adjustments
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

from lhfa_core.web.limits import MEGABYTE, BusyError, Limits
from lhfa_core.web.runs import Runs

# Waitress puts senders' header names in capitals, so none of them can be this one.
_BUSY_HEADER = "busy"
BUSY_KEY = f"HTTP_{_BUSY_HEADER}"  # in the WSGI environment; its value is the reason
_FORM_BYTES = 16_384  # what a form adds to its file


def largest_body(limits: Limits) -> int:
    return limits.upload_mb * MEGABYTE + _FORM_BYTES


class _Request(HTTPRequestParser):
    content_length: int
    expect_continue: bool

    def __init__(self, channel: "Channel", adjustments: Adjustments) -> None:
        super().__init__(adjustments)
        self._channel = channel
        self.body_bytes = 0  # the most that its body may take on disk

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        most_bytes = largest_body(self._channel.runs.limits)
        body_bytes = most_bytes if self.chunked else self.content_length
        if body_bytes > most_bytes:
            self._leave_out_body()  # the application sees its Content-Length
        elif body_bytes > _FORM_BYTES:
            try:
                self._channel.check_room(body_bytes)
                self.body_bytes = body_bytes
            except BusyError as error:
                self.headers[_BUSY_HEADER] = str(error)
                self._leave_out_body()

    def _leave_out_body(self) -> None:
        end_is_known = not (self.chunked or self.expect_continue)
        self.headers["CONNECTION"] = "keep-alive" if end_is_known else "close"
        self._channel.unwanted_bytes = self.content_length if end_is_known else 0
        self.body_rcv, self.content_length, self.expect_continue = None, 0, False


class _UnwantedBody(HTTPRequestParser):
    empty = True  # so waitress answers nothing

    def __init__(self, channel: "Channel", adjustments: Adjustments) -> None:
        super().__init__(adjustments)
        self._channel = channel

    def received(self, data: bytes) -> int:
        count = min(len(data), self._channel.unwanted_bytes)
        self._channel.unwanted_bytes -= count
        self.completed = not self._channel.unwanted_bytes
        return count


class Channel(HTTPChannel):
    """One connection."""

    def __init__(self, runs: Runs, *arguments: Any, **options: Any) -> None:
        self.runs = runs
        self.unwanted_bytes = 0
        super().__init__(*arguments, **options)

    def parser_class(self, adjustments: Adjustments) -> HTTPRequestParser:
        return (_UnwantedBody if self.unwanted_bytes else _Request)(self, adjustments)

    def check_room(self, body_bytes: int) -> None:
        self.runs.check_room(body_bytes)
        arriving_bytes = sum(
            request.body_bytes
            for channel in self.server.active_channels.copy().values()
            for request in (channel.request, *channel.requests)
            if isinstance(request, _Request)
        )
        if arriving_bytes + body_bytes > self.runs.limits.arriving_mb * MEGABYTE + _FORM_BYTES:
            raise BusyError("Too many uploads are arriving. Send the zip again in a minute.")
