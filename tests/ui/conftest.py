import pytest

from benchmarks.live import settle


@pytest.fixture(scope="module")
def returning(browser):
    """A browser that keeps its cache from test to test. Each tab is still a visit of its own."""
    context = browser.new_context()
    context.add_init_script("localStorage.clear()")
    return context


@pytest.fixture
def open_page(browser, returning, site):
    """Every test also checks that its pages raised no error and asked no other host."""
    pages, faults = [], []

    def guard(request):
        if not request.url.startswith(("http://127.0.0.1:", "file:", "blob:", "data:")):
            faults.append(request.url)

    def opened(path="", width=1366, height=768, **stranger):
        pages.append(page := browser.new_page(**stranger) if stranger else returning.new_page())
        page.set_viewport_size({"width": width, "height": height})
        page.on("request", guard)
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(path if "://" in path else f"{site.url}/{path}")
        if not path.startswith("file:"):
            settle(page)
            assert not page.get_by_text("went wrong on our side").count()
        return page

    yield opened
    for page in pages:
        page.close()
    assert not faults
