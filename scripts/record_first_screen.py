"""Record the README's moving picture: `python -m scripts.record_first_screen`.

It drags the word-of-mouth weight on the first screen, and writes docs/first-screen.gif.
"""

from io import BytesIO

from PIL import Image
from playwright.sync_api import Page

from benchmarks.live import ROOT, chromium, server, settle

PICTURE = ROOT / "docs" / "first-screen.gif"
# Each value that the slider stops at, in hundredths, and for how many milliseconds.
STOPS = [
    (90, 2500),
    *((value, 160) for value in (86, 82, 78, 70, 55, 40, 20)),
    (0, 1500),
    *((value, 160) for value in (10, 20, 30, 40, 50, 60, 65, 70, 73, 76)),
    *((value, 300) for value in (78, 80, 82, 84, 86, 88)),
]


def dragged(page: Page) -> list[Image.Image]:
    box = page.locator(".wom-slider").bounding_box()
    assert box
    thumb, y = 0.64 * box["height"], box["y"] + box["height"] / 2
    shots: list[Image.Image] = []
    for value, _ in STOPS:
        page.mouse.move(box["x"] + thumb / 2 + value / 100 * (box["width"] - thumb), y)
        if not shots:
            page.mouse.down()
        shots.append(Image.open(BytesIO(page.screenshot())).convert("RGB"))
    return shots


def main() -> None:
    with server() as app, chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.goto(app.url)
        settle(page)
        page.wait_for_timeout(1000)
        shots = dragged(page)
    # With one palette and no dithering, a frame stores only the pixels that changed.
    palette = shots[0].quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (shot.quantize(palette=palette, dither=Image.Dither.NONE) for shot in shots)
    times = [milliseconds for _, milliseconds in STOPS]
    first.save(PICTURE, save_all=True, append_images=rest, duration=times, loop=0, optimize=True)
    print(f"{PICTURE.relative_to(ROOT)}: {PICTURE.stat().st_size / 1000:.0f} KB")


if __name__ == "__main__":
    main()
