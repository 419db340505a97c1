"""An X server of a test's own."""

import subprocess
from contextlib import contextmanager

from tests.support import need_program


@contextmanager
def x_server(size, *options):
    """Gives its name once it answers. It takes a free number itself, so that two never race for one."""
    command = [need_program("Xvfb"), "-displayfd", "1", "-nolisten", "tcp", "-noreset", *options]
    with subprocess.Popen(
        [*command, "-screen", "0", f"{size}x24"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        try:
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()
