"""A boot partition in a folder, and BusyBox or dash to paste into."""

import shutil
import subprocess

from tests.conftest import skip_for_lack_of

from .rig import ROOT

# Home Assistant OS builds its BusyBox with these.
_APPLETS = ("sh", "awk", "cat", "cmp", "cp", "grep", "mv", "rm")


class BootPartition:
    def __init__(self, folder, sample, has_busybox=True):
        self.folder = folder / "boot"
        shutil.copytree(ROOT / "tests/host/boot" / sample, self.folder)
        self._bin = folder / "bin"
        self._bin.mkdir()
        busybox = shutil.which("busybox") or skip_for_lack_of("BusyBox")
        dash = shutil.which("dash") or skip_for_lack_of("dash")
        self.reboot_param = folder / "reboot-param"
        for name in _APPLETS:
            usual = dash if name == "sh" else shutil.which(name)
            (self._bin / name).symlink_to(busybox if has_busybox else usual)
        for name, script in (("sudo", 'exec "$@"'), ("sync", "")):
            self.set_tool(name, script)

    def set_tool(self, name, script):
        (self._bin / name).unlink(missing_ok=True)
        (self._bin / name).write_text(f"#!/bin/sh\n{script}\n")
        (self._bin / name).chmod(0o700)

    def __getitem__(self, name):
        return (self.folder / name).read_bytes().decode()

    def __setitem__(self, name, text):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_bytes(text.encode())

    def contents(self):
        files = (path for path in self.folder.rglob("*") if not path.is_dir())
        return {str(path.relative_to(self.folder)): self[path] for path in files}

    def paste(self, command):
        """Run a command with this folder in place of the real one."""
        command = command.replace("/run/systemd/reboot-param", str(self.reboot_param))
        lines = command.splitlines()
        assert max(map(len, lines)) < 1024, "BusyBox would cut the line"
        assert lines[1] in ("cd /mnt/boot", "cd /boot/firmware 2>/dev/null || cd /boot")
        lines[1] = f"cd '{self.folder}'"
        return subprocess.run(
            [self._bin / "sh"],
            input="\n".join((*lines, "")),
            env={"PATH": str(self._bin)},
            capture_output=True,
            text=True,
            check=False,
        )

    def settings(self, *filters):
        """Return what the firmware of a board with these model filters would read."""
        found, is_model_ours, is_never = {}, True, False
        for line in self["config.txt"].splitlines():
            if line == "[all]":
                is_model_ours, is_never = True, False
            elif line.startswith(("[pi", "[cm")):
                is_model_ours = line.strip("[]") in filters
            elif line.startswith("["):
                is_never = True  # Also for a condition, which may well be false.
            elif is_model_ours and not is_never and "=" in line and line[0] != "#":
                parts = line.removeprefix("dtparam=").split(",")
                found |= dict(part.partition("=")[::2] for part in parts)
        return found
