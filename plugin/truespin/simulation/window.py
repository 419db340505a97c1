"""The PyBullet window: animations played in a loop, under the user's controls."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from truespin.frozen import frozen
from truespin.silence import silenced
from truespin.simulation.display import is_abandoned
from truespin.simulation.renderer import LIGHT, PITCH, YAW, Animation, Renderer
from truespin.simulation.world import pybullet
from truespin.units.table import RPM

WIDTH, HEIGHT = 1280, 800
CAPTION_AT = 268, 52  # pixels: clear of the panel and the menu
FRAME = 1 / 60
SLOWEST, FASTEST = 0.1, 1.5  # of the service speed
TURN = 4.0  # seconds that a revolution takes on the screen, to begin with
SETTLED = 0.25  # seconds for which the speed slider rests before the machine is measured again
_INK = (0.1, 0.12, 0.16)


@frozen
class Setting:
    speed: float
    corrected: bool


class _Controls:
    def __init__(self, client: int, start: Setting) -> None:
        self.client, self.start = client, start
        rpm, slower = start.speed / RPM, max(TURN * start.speed / math.tau, 1.0)
        add = pybullet.addUserDebugParameter
        self.speed = add(" speed (rpm)", SLOWEST * rpm, FASTEST * rpm, rpm, client)
        self.slower = add(" slow motion (times)", 1, 4 * slower, slower, client)
        # A range that runs backward makes a button, whose value counts its presses.
        self.switch = add(" corrections on / off", 1, 0, 0, client)

    def read(self) -> tuple[Setting, float]:
        rpm, slower, presses = (
            pybullet.readUserDebugParameter(each, self.client)
            for each in (self.speed, self.slower, self.switch)
        )
        # The slider keeps single precision.
        speed = self.start.speed if math.isclose(rpm * RPM, self.start.speed, rel_tol=1e-6) else rpm * RPM
        return Setting(speed, self.start.corrected != bool(presses % 2)), slower


class _Caption:
    """PyBullet writes only at points of the world, so the lines are moved whenever the camera moves."""

    def __init__(self, client: int) -> None:
        self.client, self.items, self.shown = client, dict[int, int](), tuple[object, ...]()

    def write(self, lines: Sequence[str]) -> None:
        width, height, view, lens = pybullet.getDebugVisualizerCamera(self.client)[:4]
        if not height or self.shown == (now := (tuple(lines), view, width, height)):
            return
        self.shown, (left, top) = now, CAPTION_AT
        world_from_screen = np.linalg.inv(np.reshape(view, (4, 4)) @ np.reshape(lens, (4, 4)))
        for row, line in enumerate(lines):
            point = [2 * left / width - 1, 1 - 2 * (top + 26 * row) / height, 0.5, 1] @ world_from_screen
            self.items[row] = pybullet.addUserDebugText(
                line.encode("ascii", "replace").decode(),
                (point[:3] / point[3]).tolist(),
                _INK,
                1.2,
                replaceItemUniqueId=self.items.get(row, -1),
                physicsClientId=self.client,
            )


def play(take_at: Callable[[Setting], Animation], speed: float, seconds: float = math.inf) -> None:
    """Until the window is closed, or for so many seconds."""
    start = Setting(speed, corrected=False)
    takes = [take_at(start), take_at(replace(start, corrected=True))]
    background = " ".join(f"--background_color_{each}=0.97" for each in ("red", "green", "blue"))
    with silenced():
        client = pybullet.connect(pybullet.GUI, options=f"--width={WIDTH} --height={HEIGHT} {background}")
        try:
            _run(_dressed(client, takes), take_at, start, seconds)
        except pybullet.error:
            if pybullet.isConnected(client):
                raise
        finally:
            with suppress(pybullet.error):
                pybullet.disconnect(client)


def _dressed(client: int, takes: Sequence[Animation]) -> Renderer:
    for feature in (
        pybullet.COV_ENABLE_RGB_BUFFER_PREVIEW,
        pybullet.COV_ENABLE_DEPTH_BUFFER_PREVIEW,
        pybullet.COV_ENABLE_SEGMENTATION_MARK_PREVIEW,
        pybullet.COV_ENABLE_SHADOWS,
        pybullet.COV_ENABLE_MOUSE_PICKING,
        pybullet.COV_ENABLE_RENDERING,
    ):
        pybullet.configureDebugVisualizer(feature, 0, physicsClientId=client)
    pybullet.configureDebugVisualizer(lightPosition=[1e4 * each for each in LIGHT], physicsClientId=client)
    stage = Renderer(client, takes)
    for take in takes:
        stage.cast(take)
    # The lens sees 45° up and down. The rest is left for the panels and the caption.
    target, distance = stage.camera(0.9, 0.68)
    pybullet.resetDebugVisualizerCamera(distance, YAW, PITCH, target, client)
    pybullet.configureDebugVisualizer(pybullet.COV_ENABLE_RENDERING, 1, physicsClientId=client)
    return stage


def _run(stage: Renderer, take_at: Callable[[Setting], Animation], shown: Setting, seconds: float) -> None:
    controls, caption = _Controls(stage.client, shown), _Caption(stage.client)
    stage.cast(take := take_at(shown))
    began = last = moved = time.monotonic()
    wanted, turns = shown, 0.0
    while (now := time.monotonic()) - began < seconds and not is_abandoned():
        setting, slower = controls.read()
        if setting.speed != wanted.speed:
            moved = now
        wanted = setting
        if wanted != shown and now - moved > SETTLED:
            stage.cast(take := take_at(shown := wanted))
        turns, last = turns + (now - last) * shown.speed / math.tau / slower, now
        stage.show(int(turns * take.samples))
        caption.write(
            [*take.caption, f"{slower:.0f} times slower than real time" if slower >= 1.5 else "at full speed"]
        )
        time.sleep(max(0.0, now + FRAME - time.monotonic()))
