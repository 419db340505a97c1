"""Reports in a real browser. Import both fixtures: `from tests.browser import chromium, visit`."""

import base64
import io

import numpy as np
import pytest
from PIL import Image

from tests.support import need_program


@pytest.fixture(scope="module")
def chromium():
    program = need_program("chromium", "chromium-browser", "google-chrome")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        # With no graphics card, WebGL runs in software only when that is asked for.
        yield playwright.chromium.launch(
            executable_path=program, args=["--enable-unsafe-swiftshader"], timeout=300_000
        )


@pytest.fixture
def visit(chromium):
    """Opens a file, paused. The test fails on any console error or request."""
    faults, pages = [], []

    def open_page(path):
        page = chromium.new_page(viewport={"width": 1280, "height": 900}, reduced_motion="reduce")
        page.set_default_timeout(120_000)
        pages.append(page)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: request.url != path.as_uri() and faults.append(request.url))
        page.goto(path.as_uri())
        return page

    yield open_page
    for page in pages:
        page.close()
    assert faults == []


def table_under(page, title):
    """The cells of the first table in the section whose heading has these words."""
    section = page.locator("section", has=page.locator("h2", has_text=title))
    rows = section.locator("table").first.locator("tbody tr")
    return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(cell => cell.textContent))")


def traces_of(page, title):
    """What plotly holds for the chart whose heading has these words."""
    chart = page.locator("figure.chart", has=page.locator("h3", has_text=title))
    return chart.locator(".plot").first.evaluate("plot => plot.data")


def pixels(canvas):
    """The picture, once whatever was asked for has been drawn."""
    later = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
    address = canvas.evaluate(f"canvas => {later}.then(() => canvas.toDataURL())")
    picture = Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2])))
    return np.asarray(picture.convert("RGBa"), dtype=int)


def differ(first, second):
    """By more than the smoothing of edges, which changes when a browser moves a canvas off the graphics card."""
    return bool((np.abs(first - second).max(axis=2) > 64).mean() > 0.002)
