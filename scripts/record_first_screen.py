"""Record the README's moving picture: `python -m scripts.record_first_screen`.

It plays the You row, drags the word-of-mouth weight, and writes docs/first-screen.gif.
"""

from collections.abc import Iterator
from io import BytesIO

from PIL import Image
from playwright.sync_api import Page

from benchmarks.live import ROOT, chromium, server, settle

PICTURE = ROOT / "docs" / "first-screen.gif"
FLIPS = (2, 0, 2)  # periods, from 0
WEIGHTS = (50, 44, 38, 30, 20, 10, 0, 15, 30, 45, 60, 70, 80, 90, 80, 70, 60)  # in hundredths


def played(page: Page) -> Iterator[int]:
    """After each step, the milliseconds for which it is shown."""
    yield 3000
    for period in FLIPS:
        page.locator(".wom-cells button").nth(period).click()
        settle(page)
        yield 1400
    slider = page.locator("[data-input=wom_weight] [type=range]").first
    box = slider.bounding_box()
    assert box
    slider.hover()
    page.wait_for_timeout(1500)
    page.mouse.down()
    thumb, y = 0.68 * box["height"], box["y"] + box["height"] / 2
    for value in WEIGHTS:
        page.mouse.move(box["x"] + thumb / 2 + value / 100 * (box["width"] - thumb), y)
        page.wait_for_timeout(200)
        yield 350 if value else 1200


def main() -> None:
    with server() as app, chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.goto(app.url)
        settle(page)
        page.wait_for_timeout(1000)
        steps = [(time, Image.open(BytesIO(page.screenshot()))) for time in played(page)]
    times, shots = [time for time, _ in steps], [shot.convert("RGB") for _, shot in steps]
    # With one palette and no dithering, a frame stores only the pixels that changed.
    palette = shots[0].quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (shot.quantize(palette=palette, dither=Image.Dither.NONE) for shot in shots)
    first.save(PICTURE, save_all=True, append_images=rest, duration=times, loop=0, optimize=True)
    print(f"{PICTURE.relative_to(ROOT)}: {PICTURE.stat().st_size / 1000:.0f} KB")


if __name__ == "__main__":
    main()
