"""The page in headless Chromium. `.ci/run` installs the browser, and requires it."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.support.runs import ROOT

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
OVERLAPS = """() => [...document.querySelectorAll("section:not([hidden]) svg")].flatMap((svg) => {
  const frame = svg.getBoundingClientRect();
  const texts = [...svg.querySelectorAll("text")]
    .map((t) => [t.textContent, t.getBoundingClientRect()]);
  const cut = texts.filter(([, a]) => a.left < frame.left - 1 || a.right > frame.right + 1);
  const over = texts.filter(([, a], i) => texts.slice(0, i).some(([, b]) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3));
  return [...cut, ...over].map(([text]) => text);
})"""


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None and not os.environ.get("GBP2W_REQUIRE_BROWSER"):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def open_page(browser, cli, tmp_path):
    context, problems = browser.new_context(offline=True), []

    def open_it(instance, width=1280):
        cli("explain", instance, "--html", tmp_path / "page.html")
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda r: r.url.endswith("page.html") or problems.append(r.url))
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield open_it
    context.close()
    assert problems == []


def title(page):
    return page.locator("section:visible h2").inner_text()


@pytest.mark.parametrize("example", sorted((ROOT / "examples").glob("*.csv")), ids=lambda p: p.stem)
def test_every_scene_fits_a_phone_and_no_labels_overlap(example, open_page):
    page = open_page(example, width=360)
    for _ in range(page.locator("section").count()):
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert page.evaluate(OVERLAPS) == [], title(page)
        page.keyboard.press("ArrowRight")
    assert title(page) == "Result"


def test_buttons_and_keys_step_through_the_moves(open_page):
    page = open_page(ROOT / "examples/step5-3.csv")
    assert page.locator("#back").is_disabled()
    while "rotation" not in title(page):
        page.click("#next")
    assert page.locator("section:visible [data-marked]").count() >= 3
    page.keyboard.press("ArrowLeft")
    assert "rotation" not in title(page)
    page.keyboard.press("End")
    assert page.locator("#next").is_disabled()
    page.click("#back")
    assert "the orientation" in title(page)


def test_names_stay_text(open_page, file):
    page = open_page(file("u,v\n<img src=x>,</script>$a\n"))
    assert page.locator("img").count() == 0
    assert "<img src=x>-</script>$a" in page.locator("section:visible").inner_text()
