"""stator hil and the bridge. Every terminal here is one that the test or its emulator made."""
import json
import os
import subprocess
import unittest

from harness import EXAMPLES, STATOR, StatorTest
from line import (DAMAGED, HELLO, MALFORMED, NOT_STARTED, OK, OUT_OF_ORDER, RESET, STEPS, End,
                  Relay, encode)

# Its output shows how many steps it has taken, and so any step that is lost or taken twice.
COUNTER = """controller counter;
input x : int<7>; input flip : bool; input pad : uint<8>;
output phase : uint<2>; output y : int<8>; output spare : bool;
guarantee counts : phase == 0 && G (forall i in 0..3: phase == i -> X (phase == (i + 1) % 4));
guarantee mirrors : G (y == (flip ? -x : x));
"""
FLAGS = ("--pipeline=2", "--reset=async-low")
FAST = "--baud=3000000"


def answer(phase, y):
    return (0b100 | phase << 3 | (y & 0xFF) << 5).to_bytes(2, "little")


class HilTest(StatorTest):
    def setUp(self):
        super().setUp()
        self.package = self.synth(self.write("counter.ltlt", COUNTER), *FLAGS)

    def emulated_board(self):
        server = subprocess.Popen([STATOR, "hil", self.package, "--emulate", "--serve", FAST],
                                  stdout=subprocess.PIPE, text=True)
        self.addCleanup(server.communicate)
        self.addCleanup(server.terminate)
        descriptor = os.open(server.stdout.readline().strip(), os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, descriptor)
        return End(descriptor)

    def through(self, relay, *flags, status, package=None):
        with Relay(relay) as port:
            return self.stator("hil", package or self.package, "--port", port, "--steps=200",
                               "--no-probes", "--out=run.csv", *flags, status=status)

    def rows(self, name="run.csv"):
        return (self.folder / name).read_text().splitlines()

    def test_a_noisy_line_gives_the_same_trace(self):
        common = (self.package, "--steps=2000", "--json")
        self.stator("sim", *common, "--engine=model", "--out=model.csv")
        for faults in ([], ["--drop=1", "--corrupt=1", "--repeat=1"]):
            done = self.stator("hil", *common, "--emulate", FAST, "--out=run.csv", *faults)
            self.assertEqual(self.rows(), self.rows("model.csv"))
            self.assertEqual(json.loads(done.stdout)["link"]["damaged"] > 100, bool(faults))

    def test_the_bridge_keeps_to_the_protocol(self):
        board = self.emulated_board()
        greeting = board.ask(HELLO, 9, 0)
        self.assertEqual((greeting[:4], len(greeting)), (bytes([OK, 9, 1, 0]), 12))
        self.assertEqual(board.ask(STEPS, 1, 1, payload=b"\0\0"), bytes([NOT_STARTED, 1]))
        self.assertEqual(board.ask(RESET, 1, 0), bytes([OK, 1]))
        for _ in range(3):
            self.assertEqual(board.ask(STEPS, 2, 2, payload=b"\x7e\x7d\x85\x7e"),
                             bytes([OK, 2]) + answer(0, -2) + answer(1, -5))
        self.assertEqual(board.ask(STEPS, 4, 1, payload=b"\0\0"), bytes([OUT_OF_ORDER, 4]))
        self.assertEqual(board.ask(RESET, 1, 0), bytes([OUT_OF_ORDER, 1]))
        for header, size in [((STEPS, 3, 2), 2), ((STEPS, 3, 0), 0), ((7, 3, 0), 0),
                             ((STEPS, 3, 253), 506), ((STEPS, 3, 1), 514)]:
            self.assertEqual(board.ask(*header, payload=bytes(size)), bytes([MALFORMED, 3]))
        os.write(board.descriptor, encode(bytes([STEPS, 3, 1, 0x11, 0])).replace(b"\x11", b"\x10"))
        self.assertEqual(board.receive()[0], DAMAGED)
        self.assertEqual(board.ask(HELLO, 0, 0), bytes([OK, 0, 1, 2]) + greeting[4:])
        self.assertEqual(board.ask(STEPS, 3, 252, payload=252 * b"\1\0"),
                         bytes([OK, 3]) + b"".join(answer(i % 4, 1) for i in range(2, 254)))

    def test_frames_that_are_lost_or_repeated(self):
        board = self.emulated_board()
        self.through(lambda request: [board.ask(*request)], status=0)
        clean, replies = self.rows(), []

        def meddle(request):
            replies.extend([board.ask(*request), board.ask(*request)])
            return [] if len(replies) in (8, 20) else replies[-4:]

        self.assertIn("after no reply", self.through(meddle, status=0).stderr)
        self.assertEqual(self.rows(), clean)

    def test_a_board_that_dies_or_is_reset_keeps_the_trace_so_far(self):
        fresh = self.emulated_board()
        for after, message in [(lambda request: [], "has stopped answering"),
                               (lambda request: [fresh.ask(*request)], "was reset")]:
            board, answered = self.emulated_board(), {}

            def relay(request):
                if request[1] > 6:
                    return after(request)
                answered[request[1]] = request[2]
                return [board.ask(*request)]

            self.assertIn(message, self.through(relay, "--wait=2", status=4).stderr)
            self.assertEqual(len(self.rows()), 1 + sum(answered.values()))

    def test_a_port_that_is_in_use_or_unplugged(self):
        master, slave = os.openpty()
        self.addCleanup(os.close, slave)
        command = ["hil", self.package, "--port", os.ttyname(slave), "--wait=60"]
        with subprocess.Popen([STATOR, *command], stderr=subprocess.PIPE, text=True) as host:
            try:
                self.assertEqual(End(master).receive()[0], HELLO)
                self.assertIn("is in use", self.stator(*command, status=2).stderr)
            finally:
                os.close(master)
            self.assertIn("has gone", host.stderr.read())
        self.assertEqual(host.returncode, 4)

    def test_an_answer_that_only_the_model_can_fault(self):
        board = self.emulated_board()

        def raise_spare(request):
            reply = bytearray(board.ask(*request))
            if request[0] == STEPS:
                reply[3] ^= 0x20
            return [bytes(reply)]

        done = self.through(raise_spare, "--junit=run.xml", status=1)
        self.assertRegex(done.stdout, r"^FAIL: .*differs from the model")
        self.assertIn("in step 0 the board gave spare = 1, and the model 0", done.stderr)
        self.assertIn("<failure", (self.folder / "run.xml").read_text())

    def test_wrong_boards_and_wrong_ports(self):
        board = self.emulated_board()
        other = self.synth(self.folder / "counter.ltlt", name="other")
        done = self.through(lambda request: [board.ask(*request)], status=2, package=other)
        self.assertIn("holds another design", done.stderr)
        for relay, message in [(lambda request: [], "no board answers"),
                               (lambda request: [request], "echoes what it is sent")]:
            self.assertIn(message, self.through(relay, "--wait=0.5", status=4).stderr)
        notes = self.write("notes.txt", "mine")
        for flags, message in [(["--port", notes], "is not a serial device"),
                               (["--port", self.folder / "none"], "cannot open"),
                               ([], "either --port DEVICE or --emulate"),
                               (["--port", notes, "--drop=1"], "need --emulate"),
                               (["--emulate", "--drop=101"], "takes a percentage"),
                               (["--emulate", "--bitstream", notes], "not a bitstream")]:
            self.assertIn(message, self.stator("hil", self.package, *flags, status=2).stderr)
        self.assertEqual(notes.read_text(), "mine")


class BitstreamTest(StatorTest):
    def test_an_example_passes_from_the_netlist_of_its_bitstream(self):
        package = self.synth(EXAMPLES / "heater.ltlt")
        built = json.loads(self.stator("fpga", package, "--board=icestick", FAST, "--json").stdout)
        done = self.stator("hil", package, "--emulate", "--board=icestick", FAST, "--steps=1000",
                           "--bitstream", built["bitstream"], "--json")
        result = json.loads(done.stdout)
        self.assertEqual((result["engine"], result["steps"], result["design_id"]),
                         ("emulated netlist", 1000, built["design_id"]))


if __name__ == "__main__":
    unittest.main()
