"""The page in headless Chromium. `.ci/run` installs the browser, and requires it."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

import gbp2w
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

HIDDEN_WIDTH = """(parts) => Math.max(
  ...[...document.querySelectorAll(parts)].map((part) => part.scrollWidth - part.clientWidth))"""
SMALLEST_LABEL = """() => Math.min(...[...document.querySelectorAll("section:not([hidden]) svg")]
  .map((svg) => svg.getAttribute("font-size") * svg.getScreenCTM().a))"""
BROKEN_WORDS = """() => [...document.querySelectorAll("section:not([hidden]) td span")]
  .filter((word) => word.getClientRects().length > 1).map((word) => word.textContent)"""


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None and not os.environ.get("GBP2W_REQUIRE_BROWSER"):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def open_page(browser, cli, tmp_path):
    context, problems = browser.new_context(offline=True), []

    def open_it(instance, *options, width=1280):
        """Without an instance, it opens the page that the test has written."""
        if instance:
            cli("explain", instance, *options, "--html", tmp_path / "page.html")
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


def scenes(page):
    """Steps through a page at a phone's width, where only a picture may scroll."""
    for _ in range(page.locator("section").count()):
        assert page.evaluate(HIDDEN_WIDTH, "html") == 0, title(page)
        assert page.evaluate(SMALLEST_LABEL) > 9, title(page)
        yield
        page.keyboard.press("ArrowRight")
    assert title(page) == "Result"


@pytest.mark.parametrize("example", sorted((ROOT / "examples").glob("*.csv")), ids=lambda p: p.stem)
def test_every_scene_fits_a_phone_and_no_labels_overlap(example, open_page):
    page = open_page(
        example, "--method", "branch" if "cases" in example.stem else "paper", width=360
    )
    for _ in scenes(page):
        assert page.evaluate(OVERLAPS) == [], title(page)


def test_a_large_graph_with_long_names_is_legible_and_can_be_shown_whole(open_page, file):
    host = "db-replica-{:02}.eu-west-1.prod.example.com".format
    rows = (f"{host(i % 19)},{host((i * i + 3) % 17 + 2)},{3 if i % 3 else 8}" for i in range(40))
    page = open_page(file("\n".join(["u,v,weight", *rows])), width=360)
    assert len(list(scenes(page))) > 5
    labels = page.locator("section:visible svg").first.locator("text").all_text_contents()
    assert {f"db-replica-{i:02}" for i in range(19)} <= set(labels)
    assert page.evaluate(HIDDEN_WIDTH, "figure > div") > 360
    page.locator("section:visible").get_by_label("Show it whole").check()
    assert page.evaluate(HIDDEN_WIDTH, "figure > div") == 0


def test_no_table_breaks_a_name(open_page, file):
    rows = (f"nightly-job-{i},{i % 2 + 2},db-east-{i % 5},db-west-{i % 3}" for i in range(12))
    page = open_page(file("\n".join(["job,size,host1,host2", *rows])), width=920)
    assert page.locator("section:visible td span").count() > 30
    for _ in scenes(page):
        assert page.evaluate(BROKEN_WORDS) == [], title(page)


def test_two_explanations_in_one_notebook_step_apart(open_page, tmp_path):
    shown = gbp2w.explain([("a", 'b"', 5), ("a", 'b"', 2)])._repr_html_()
    (tmp_path / "page.html").write_text(f'<meta charset="utf-8">{shown}{shown}', encoding="utf-8")
    first, second = open_page(None).frames[1:]
    second.click("#next")
    assert (title(first), title(second)) == ("The instance", "Theorem 5: the search for T")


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
    assert "why no load passes 3T/2" in title(page)


def test_names_stay_text(open_page, file):
    page = open_page(file("u,v\n<img src=x>,</script>$a\n"))
    assert page.locator("img").count() == 0
    assert "<img src=x>, </script>$a" in page.locator("section:visible").inner_text()
