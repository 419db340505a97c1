"""Make the pictures in docs/images from Truespin's own pages. Needs Chromium on PATH.

python docs/make_picture.py
"""

import io
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).parents[1]
IMAGES = ROOT / "docs" / "images"
FRAMES, SECONDS = 45, 3.6


def opened(browser: Browser, folder: Path, *arguments: str) -> Page:
    path = folder / f"{arguments[0]}.html"
    subprocess.run([sys.executable, "-m", "truespin", *arguments, "--report", path], check=True)
    page = browser.new_page(
        viewport={"width": 1080, "height": 900}, device_scale_factor=1.5, reduced_motion="reduce"
    )
    page.goto(path.as_uri())
    return page


def spin_test(page: Page) -> None:
    """The demonstration's second act, through one revolution."""
    act, frames = page.locator("figure.animation").nth(1), []
    for frame in range(FRAMES):
        act.locator("input").fill(str((80 + frame * 360 // FRAMES) % 360))
        frames.append(Image.open(io.BytesIO(act.locator(".views").screenshot())).convert("RGB"))
    # One palette for all, so that only what moves is stored again.
    palette = frames[0].quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    first.save(
        IMAGES / "demo.gif", save_all=True, append_images=rest, duration=1000 * SECONDS / FRAMES, loop=0
    )


def top_of_report(page: Page) -> None:
    box = page.locator("figure.animation .legend").bounding_box()
    assert box
    clip = {"x": 0, "y": 0, "width": 1080, "height": box["y"] + box["height"] + 6}
    page.screenshot(path=IMAGES / "report.png", full_page=True, clip=clip)


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--enable-unsafe-swiftshader"])
        spin_test(opened(browser, Path(folder), "demo", "--no-open"))
        top_of_report(opened(browser, Path(folder), "balance", str(ROOT / "scenes" / "single.toml")))


if __name__ == "__main__":
    main()
