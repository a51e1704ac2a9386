"""The pages in Chromium. Skipped without one, unless SLIPSTICK_BROWSER_TESTS=required."""

import os
import shutil
from importlib.util import find_spec
from pathlib import Path

import pytest

from report.samples import beam, long_table, unreadable, written_in
from slipstick.report.pages import index_entry, index_files, spec_files
from slipstick.results import Cell

PAGES = ("sample", "wide", "words", "broken", "index")
BUILT = sorted((Path(__file__).parents[2] / "reports").glob("*.html"))  # there after `make`


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium or not find_spec("playwright"):
        stop = pytest.fail if os.environ.get("SLIPSTICK_BROWSER_TESTS") == "required" else pytest.skip
        stop("needs playwright, and chromium on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    wide, words = long_table(300, wrong={150}), written_in("<b>" + "unbroken" * 30)
    for row in wide.claims[0].grid:
        row += [Cell("123456.789")] * 40
    wide.name, words.name = "wide", "words"
    specs = [beam(), wide, words, unreadable()]
    for spec in specs:
        (folder / f"{spec.name}.html").write_bytes(spec_files(spec, pdf=False)[".html"])
    (folder / "index.html").write_bytes(index_files([index_entry(spec) for spec in specs])["index.html"])
    return folder


@pytest.fixture
def visit(browser, folder):
    """Opens a page. Afterwards, nothing may have been logged, and nothing fetched but the pages themselves."""
    opened, messages, requests = [], [], []

    def open_page(name, folder=folder, **options):
        page = browser.new_page(**options)
        opened.append(page)
        page.on("console", lambda message: messages.append(message.text))
        page.on("pageerror", messages.append)
        page.on("request", lambda request: requests.append(request))
        page.goto((folder / f"{name}.html").as_uri())
        return page

    yield open_page
    assert [request.url for request in requests if not request.is_navigation_request()] == []
    assert messages == []
    for page in opened:
        page.close()


def claims_shown(page):
    return page.locator(".claim:visible h3").all_inner_texts()


@pytest.mark.parametrize("name", PAGES)
def test_no_page_scrolls_sideways_on_a_phone(visit, name):
    page = visit(name, viewport={"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
    assert page.locator("script").count() == 0


@pytest.mark.parametrize("path", BUILT, ids=lambda path: path.stem)
def test_the_built_reports_fit_a_phone_and_their_links_and_formulas_work(visit, path):
    page = visit(path.stem, path.parent, viewport={"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
    targets = page.locator("a[href^='#']").evaluate_all("links => links.map(link => link.getAttribute('href'))")
    assert {target[1:] for target in targets} <= set(page.locator("[id]").evaluate_all("all => all.map(n => n.id)"))
    assert all(page.locator("math").evaluate_all("all => all.map(node => node.getBoundingClientRect().width > 0)"))


def test_formulas_and_plots_are_drawn(visit):
    page = visit("sample")
    above, below = (page.locator("#sag mfrac").first.locator("> *").nth(index).bounding_box() for index in (0, 1))
    assert above["height"] > 5 and above["y"] + above["height"] <= below["y"]
    assert page.locator("#moments svg").bounding_box()["height"] > 200
    assert page.locator("#moments svg text", has_text="gap").is_visible()


def test_the_filter_works_without_javascript(visit):
    page = visit("sample", java_script_enabled=False)
    assert len(claims_shown(page)) == 9
    page.locator("label", has_text="inherited").click()
    assert claims_shown(page) == ["sag", "fits"]
    page.locator("label", has_text="consistent").click()
    assert claims_shown(page) == ["sag", "fits", "moments"]
    assert page.locator("#moments .sifted:visible dt").all_inner_texts() == ["M[6]"]
    page.get_by_text("Show all").click()
    assert len(claims_shown(page)) == 9


def test_a_link_reaches_its_cell_even_when_the_filter_hides_it(visit):
    page = visit("sample")
    page.locator("label", has_text="proved").click()
    page.locator(".errata").get_by_text("moments.M[3]").click()
    cell = page.locator(":target")
    assert cell.inner_text().split() == ["381", "✗", "318"]  # marked, and not by colour alone
    assert 0 < cell.bounding_box()["y"] < page.viewport_size["height"]


def test_the_index_leads_to_the_reports(visit):
    page = visit("index")
    page.get_by_text("a tube that sags").click()
    assert page.locator(".verdict h2").inner_text() == "3 errors and 1 small slip found"


def test_dark_pages_have_light_text_in_plots_too_and_print_on_white(visit):
    page = visit("sample", color_scheme="dark")

    def brightness(selector, name):
        colour = page.locator(selector).last.evaluate(f"node => getComputedStyle(node).{name}")
        return sum(map(int, colour.removeprefix("rgb(").removesuffix(")").split(","))) / 3

    assert brightness("body", "backgroundColor") < 50
    assert brightness("h1", "color") > 200 and brightness(".plots text", "fill") > 150
    page.locator("label", has_text="proved").click()
    page.emulate_media(media="print")
    assert brightness("body", "backgroundColor") == 255
    assert not page.locator(".filter").is_visible()
    assert len(claims_shown(page)) == 9
