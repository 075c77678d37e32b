"""Start Home Assistant on a modelled Pi that checks every frame.

The Pi's devices fail while the file `fault` exists. Each frame adds a byte to the file
`frames`, and each bad one a line to `bad_frames`. The disk fails as `disk.py` says.
"""

import errno
from pathlib import Path
import sys

import numpy as np

sys.path.append(str(Path(__file__).parents[3]))

from scripts.tools.launcher import run
from scripts.tools.soak import disk
from scripts.tools.soak.strips import STRIPS
from tests.helpers.fakes import datasheets
from tests.helpers.fakes.devices import Device, Spidev, fail
from tests.helpers.fakes.kernel import Pi


def _watch(device: Device, strip: dict, budget: int) -> None:
    write, (dies, idle) = device.write, datasheets.CURRENTS[strip["chip"]]
    in_wire_order = np.array(dies)[[1, 0, 2, 3][: len(dies)]]

    def check(data: bytes) -> None:
        is_spi = isinstance(device, Spidev)
        wire = (
            datasheets.receive(data, device.slot_ns, strip["chip"])
            if is_spi
            else device.wire
        )
        pixels = np.frombuffer(wire, np.uint8).reshape(strip["pixel_count"], len(dies))
        milliamps = (pixels @ in_wire_order).sum() / 255 + idle * len(pixels)
        assert milliamps <= budget + 0.001, f"{milliamps} mA"

    def checked_write(data: bytes, offset: int) -> int:
        if Path("fault").exists():
            fail(errno.EIO)
        count = write(data, offset)
        if count > 1:
            try:
                check(data)
            except (AssertionError, ValueError) as error:
                with Path("bad_frames").open("a") as file:
                    print(strip, repr(error), file=file)
            with Path("frames").open("a") as file:
                file.write(".")
        return count

    device.write = checked_write
    device.on_transfer = lambda _: None
    device.takes_wire_time = True


pi = Pi()
pi.add_spi("1.0")
pi.add_pio(STRIPS["c"][0]["pixel_count"], rgbw=True)
for strip, connection in STRIPS.values():
    if "device" in connection:
        _watch(pi.devices[connection["device"]], strip, connection["max_current_ma"])
disk.plug_in()
with pi.plugged_in():
    run()
