"""The protocol written again from docs/protocol.md, and a relay that can tamper with it."""
import os
import select
import struct
import threading
import tty
import zlib

FLAG = b"\x7e"
HELLO, RESET, STEPS = range(3)
OK, DAMAGED, MALFORMED, NOT_STARTED, OUT_OF_ORDER = range(0x80, 0x85)


def encode(body):
    whole = body + struct.pack("<I", zlib.crc32(body))
    return 2 * FLAG + whole.replace(b"\x7d", b"\x7d\x5d").replace(FLAG, b"\x7d\x5e") + 2 * FLAG


class End:
    """One end of a pseudo-terminal, as a source and a sink of frames."""

    def __init__(self, descriptor):
        self.descriptor = descriptor
        self.pending = b""

    def send(self, body):
        os.write(self.descriptor, encode(body))

    def receive(self, seconds=60):
        """The body of the next frame, or None."""
        while FLAG not in self.pending.lstrip(FLAG):
            if not select.select([self.descriptor], [], [], seconds)[0]:
                return None
            self.pending += os.read(self.descriptor, 4096)
        frame, _, self.pending = self.pending.lstrip(FLAG).partition(FLAG)
        whole = frame.replace(b"\x7d\x5e", FLAG).replace(b"\x7d\x5d", b"\x7d")
        assert whole[-4:] == struct.pack("<I", zlib.crc32(whole[:-4]))
        return whole[:-4]

    def ask(self, *header, payload=b""):
        self.send(bytes(header) + payload)
        return self.receive()


class Relay:
    """A new pseudo-terminal, on which `answer(request)` gives the replies to each request."""

    def __init__(self, answer):
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.path = os.ttyname(self.slave)
        self.is_open = True
        self.thread = threading.Thread(target=self.serve, args=(answer,))

    def serve(self, answer):
        host = End(self.master)
        while self.is_open:
            request = host.receive(0.02)
            for reply in answer(request) if request else []:
                host.send(reply)

    def __enter__(self):
        self.thread.start()
        return self.path

    def __exit__(self, *exception):
        self.is_open = False
        self.thread.join()
        os.close(self.master)
        os.close(self.slave)
