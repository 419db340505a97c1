"""Whether a window can open. PyBullet ends the whole process where one cannot, so ask X first."""

import ctypes
import os
import sys

from truespin.silence import silenced


def why_no_window() -> str | None:
    if sys.platform in ("win32", "darwin"):
        return None
    if not os.environ.get("DISPLAY"):
        return "There is no display"
    try:
        x11, gl = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libGL.so.1")
    except OSError:
        return "The X11 and OpenGL libraries are not installed"
    x11.XOpenDisplay.restype = ctypes.c_void_p
    with silenced():
        display = ctypes.c_void_p(x11.XOpenDisplay(os.fsencode(os.environ["DISPLAY"])))
        if not display:
            return f"The display {os.environ['DISPLAY']} does not answer"
        has_gl = gl.glXQueryExtension(display, None, None)
        x11.XCloseDisplay(display)
    return None if has_gl else "The display has no OpenGL"
