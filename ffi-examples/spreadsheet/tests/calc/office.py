"""Starts LibreOffice with the extension installed, on a profile of its own."""

import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

NOBODY = 65534
ALWAYS_RUN_MACROS = 4


def become_an_ordinary_user(folder: Path) -> None:
    """unopkg refuses to install an extension for root alone."""
    if os.geteuid() == 0:
        for path in [folder, *folder.rglob("*")]:
            os.chown(path, NOBODY, NOBODY)
        os.setgroups([])
        os.setgid(NOBODY)
        os.setuid(NOBODY)


def properties(**values: object) -> tuple[Any, ...]:
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Office:
    def __init__(self, context: Any) -> None:
        self.context = context
        self.desktop = self.service("com.sun.star.frame.Desktop")

    def service(self, name: str) -> Any:
        return self.context.ServiceManager.createInstanceWithContext(name, self.context)

    def open(self, file: Path | None = None) -> Any:
        """A workbook, or a new one."""
        address = file.as_uri() if file else "private:factory/scalc"
        options = properties(Hidden=True, MacroExecutionMode=ALWAYS_RUN_MACROS)
        return self.desktop.loadComponentFromURL(address, "_blank", 0, options)


def connect(pipe: str, process: "subprocess.Popen[bytes]") -> Office:
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    deadline = time.monotonic() + 300
    while process.poll() is None and time.monotonic() < deadline:
        try:
            return Office(resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext"))
        except NoConnectException:
            time.sleep(0.2)
    raise SystemExit("LibreOffice did not start")


@contextmanager
def running(folder: Path) -> Iterator[Office]:
    """The folder has viager.oxt, and gets the profile."""
    become_an_ordinary_user(folder)
    os.chdir(folder)
    # LibreOffice's Python must be the system's, whatever this user's PATH has first.
    environment = {"HOME": str(folder), "TMPDIR": str(folder), "PATH": "/usr/bin:/bin", "LANG": "C.UTF-8"}
    profile, pipe = f"-env:UserInstallation={(folder / 'profile').as_uri()}", f"viager-{os.getpid()}"
    subprocess.run(["unopkg", "add", profile, "viager.oxt"], env=environment, check=True)
    command = ["soffice", "--headless", "--norestore", profile, f"--accept=pipe,name={pipe};urp"]
    with subprocess.Popen(command, env=environment, start_new_session=True) as process:
        try:
            yield connect(pipe, process)
        finally:
            os.killpg(process.pid, 9)
