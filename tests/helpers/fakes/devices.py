"""Character devices, after their drivers in raspberrypi/linux."""

from collections import deque
import ctypes
import errno
import os
import struct
import threading
import time


def fail(number):
    raise OSError(number, os.strerror(number))


class Log(deque):
    """A test can loop over this while the strip's thread goes on adding to it."""

    def __iter__(self):
        return iter(list(super().__iter__()))


class Device:
    is_allowed = True

    def ioctl(self, request, buffer):
        fail(errno.ENOTTY)


class Spidev(Device):
    """drivers/spi/spidev.c on top of spi-bcm2835.c or spi-dw-core.c.

    A message of nothing but zeros is a reset and no frame, so only `on_reset` gets it,
    as its time on the wire. `clock_share` is the true clock over the driver's idea of it.
    """

    def __init__(self, pi):
        self.transfers = Log(maxlen=2000)
        self.error = None
        self.takes_wire_time = False
        self.on_transfer = None
        self.on_reset = time.sleep
        self.clock_share = 1
        self.is_hanging = False
        self.release = threading.Event()
        self.release.set()
        self.settings = {}
        self._overrides = {}
        self._used = None
        self._pi = pi

    def ioctl(self, request, buffer):
        """Change a setting, for every program that has the device open, or send."""
        if request == 0x40206B00:
            return self._send_message(*struct.unpack("QQIIHB5x", buffer))
        names = {0x40016B01: "mode", 0x40016B03: "bits", 0x40046B04: "speed"}
        self.settings[names.get(request) or fail(errno.ENOTTY)] = buffer[0]
        return 0

    def _send_message(self, address, receiver, length, speed, delay, bits):
        assert not receiver + delay
        if -(-length // 128) * 128 > self._pi.bufsiz:
            fail(errno.EMSGSIZE)
        self._overrides = {k: v for k, v in (("speed", speed), ("bits", bits)) if v}
        data = ctypes.string_at(address, length)
        try:
            if data != bytes(length):
                return self.write(data, 0)
            self._used = self.settings | self._overrides
            self.on_reset(length * 8 * self.slot_ns / 1e9)
            return length
        finally:
            self._overrides = {}

    @property
    def slot_ns(self):
        """Return the length of a bit in the latest transfer."""
        clock = self._pi.clock_hz
        divider = -(-clock // (self._used or self.settings)["speed"])
        return (divider + divider % 2) * 1e9 / (clock * self.clock_share)

    def write(self, data, offset):
        self.is_hanging = not self.release.is_set()
        self.release.wait()
        if self.error:
            fail(self.error)
        if len(data) > self._pi.bufsiz:
            fail(errno.EMSGSIZE)
        self._used = self.settings | self._overrides
        assert (self._used["mode"], self._used["bits"]) == (0, 8)
        assert len(data) >= 96, "without DMA there are gaps between the bytes"
        assert self._pi.board == "pi_5" or len(data) <= 65_532, (
            "the driver would split it"
        )
        if self.on_transfer:
            self.on_transfer(data)
        else:
            self.transfers.append(bytes(data))
        if self.takes_wire_time:
            time.sleep(len(data) * 8 * self.slot_ns / 1e9)
        return len(data)


class PioLeds(Device):
    """drivers/misc/ws2812-pio-rp1.c. A write fills a buffer, which a worker sends later.

    `shown` has each frame that the strip latched. One that follows another without a
    reset is passed on by every pixel, and so is lost.
    """

    def __init__(self, pixel_count, rgbw, has_pass_through):
        self.shown = Log(maxlen=2000)
        self._buffer = bytearray(
            b"\xa5" * 4 * pixel_count
        )  # kmalloc does not clear it.
        self._order = (1, 0, 2, 3) if rgbw else (1, 0, 2)
        self._has_pass_through = has_pass_through
        self._brightness = 255
        self._write_end = 0
        self._due = None
        self._busy_until = 0
        self._lock = threading.Lock()
        self.shown.append(bytes(pixel_count * len(self._order)))

    @property
    def wire(self):
        """Return what the strip holds, or is being sent."""
        with self._lock:
            self._run_worker()
        return self.shown[-1]

    def _level(self, value):
        if self._has_pass_through and not self._brightness:
            return value
        return int(255 * (value * self._brightness // 255 / 255) ** (1 / 0.45))

    def _run_worker(self):
        """Do what the worker would have done by now. It rests 50 µs after a frame."""
        if self._due is None:
            return
        start = max(self._due, self._busy_until + 50e-6)
        if start > time.monotonic():
            return
        self._due, size = None, len(self._buffer)
        self._buffer[self._write_end :] = bytes(size - self._write_end)
        frame = bytes(
            self._level(self._buffer[pixel + byte])
            for pixel in range(0, size, 4)
            for byte in self._order
        )
        if start - self._busy_until > 80e-6:
            self.shown.append(frame)
        self._busy_until = start + len(frame) * 8 * 1.25e-6

    def write(self, data, offset):
        size = len(self._buffer)
        if offset > size:
            fail(errno.EFBIG)
        taken = data[: size - offset]
        with self._lock:
            self._run_worker()
            if len(taken) == 1 and offset == 0:
                self._brightness = taken[0]
            else:
                self._write_end = offset + len(taken)
                self._buffer[offset : self._write_end] = taken
            # Work that is already waiting keeps its time.
            if self._due is None:
                self._due = time.monotonic() + 0.05 * (self._write_end < size)
        if len(taken) < len(data):
            fail(errno.EFBIG if len(data) > size else errno.ENOSPC)
        return len(data)


class Mailbox(Device):
    """/dev/vcio, as far as the core clock's limits go."""

    def __init__(self, low_hz, high_hz):
        self._rates = {0x00030007: low_hz, 0x00030004: high_hz}

    def ioctl(self, request, buffer):
        if request != 0xC0086400:
            fail(errno.EINVAL)
        size, _, tag, _, _, clock = struct.unpack_from("6I", buffer)
        assert (size, clock) == (len(buffer), 4)
        struct.pack_into("I", buffer, 4, 0x80000000)
        struct.pack_into("I", buffer, 24, self._rates[tag])


class GpioChip(Device):
    """GPIO_V2_GET_LINEINFO_IOCTL of gpiolib-cdev.c."""

    def __init__(self):
        self.consumers = {}

    def ioctl(self, request, buffer):
        if request != 0xC100B405 or len(buffer) != 256:
            fail(errno.EINVAL)
        if (line := struct.unpack_from("I", buffer, 64)[0]) in self.consumers:
            struct.pack_into("32s", buffer, 32, self.consumers[line].encode())
            struct.pack_into("Q", buffer, 72, 1)
