"""report.html in headless Chromium: the program named by $CHROMIUM, or one on the PATH."""

import math
import os
import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

import verification

BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="module")
def browser():
    setting = os.environ.get("CHROMIUM")
    program = next(filter(None, map(shutil.which, [setting] if setting else BROWSERS)), None)
    if program is None and setting:
        pytest.fail(f"CHROMIUM is {setting}, but there is no such program")
    if program is None:
        pytest.skip("no Chromium on the PATH: install it, or set CHROMIUM to its path")
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def visit(browser, tmp_path):
    """Open a copy of the page that stands alone. It may request nothing else, and raise no error."""
    faults, contexts = [], []

    def opened(folder, width=1280, fragment="", **options):
        address = shutil.copyfile(folder / "report.html", tmp_path / "alone.html").as_uri()
        contexts.append(
            browser.new_context(offline=True, viewport={"width": width, "height": 800}, **options)
        )
        page = contexts[-1].new_page()
        page.on("request", lambda sent: sent.url.startswith((address, "data:")) or faults.append(sent.url))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: message.type != "error" or faults.append(message.text))
        page.goto(address + fragment)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


def shown(page):
    return page.locator(".claim:visible > summary code").all_inner_texts()


def test_the_filters_and_the_search_combine(visit, mixed_folder):
    page = visit(mixed_folder)
    assert shown(page) == ["holds", "misprinted", "wrong", "open", "in-a-range"]
    page.uncheck("[value=pass]")
    assert shown(page) == ["misprinted", "wrong", "open"]
    page.fill("#search", "1@r,0")
    assert (shown(page), page.inner_text("#shown")) == (["wrong"], "1 of 5")
    page.check("[value=pass]")
    page.fill("#search", "SIGMA11 5.3")
    assert shown(page) == ["holds"]
    page.fill("#search", "(nothing[")
    assert (shown(page), page.locator(".group:visible").count()) == ([], 0)


def test_each_collapsed_row_shows_its_scope_and_the_scopes_filter(visit, mixed_folder):
    page = visit(mixed_folder)
    assert page.inner_text("#claim-holds > summary .scope") == "general"
    page.uncheck("[value=general]")
    assert (shown(page), page.inner_text("#claim-in-a-range > summary .scope")) == (
        ["open", "in-a-range"],
        "instances",
    )
    assert page.locator("#scopes b").all_inner_texts() == ["1", "1", "0"]


def test_a_link_opens_its_claim_even_if_it_was_filtered_out(visit, mixed_folder):
    page = visit(mixed_folder, fragment="#claim-holds")
    assert page.is_visible("#claim-holds .command")
    page.uncheck("[value=erratum]")
    page.click("#errata a")
    assert page.is_visible("#claim-misprinted .command")


@pytest.mark.parametrize(("width", "is_beside"), [(1280, True), (360, False)])
def test_the_derived_form_is_typeset_beside_the_claimed_one_or_below_it(
    visit, mixed_folder, width, is_beside
):
    page = visit(mixed_folder, width)
    claimed, derived = (side.bounding_box() for side in page.locator("#claim-wrong .sides > div").all())
    assert (claimed["y"] == derived["y"], claimed["x"] < derived["x"]) == (is_beside, is_beside)
    above, below = (
        part.bounding_box() for part in page.locator("#claim-wrong mfrac").first.locator("> *").all()
    )
    assert above["y"] + above["height"] <= below["y"]


def test_the_page_is_readable_without_scripts(visit, mixed_folder):
    page = visit(mixed_folder, java_script_enabled=False)
    assert (len(shown(page)), page.is_visible("#search")) == (5, False)


def test_a_users_text_stays_text(visit, awkward_folder, awkward_texts):
    page = visit(awkward_folder)
    assert shown(page) == awkward_texts
    assert (page.locator("script").count(), page.locator("img, h1 b").count()) == (1, 0)
    assert page.evaluate("window.ran") is None
    page.locator("#errata a").last.click()
    assert page.locator(".claim").last.get_attribute("open") is not None


def too_wide(page):
    """Return the text of each block whose math does not fit it, with all that is folded opened."""
    page.eval_on_selector_all("details", "all => all.forEach(one => one.open = true)")
    overflowing = (
        "all => all.filter(one => one.scrollWidth > one.clientWidth + 1).map(one => one.textContent)"
    )
    return page.eval_on_selector_all(":is(div, p, dt, dd, li, h4, summary):has(math)", overflowing)


def test_every_formula_of_the_paper_fits_a_narrow_page(visit, paper_folder):
    assert too_wide(visit(paper_folder, 400)) == []


def test_a_users_wide_formula_fits_a_narrow_page(visit, tmp_path):
    long = " + ".join(f"{k}*r^{k}" for k in range(1, 16))
    formula = f"({long})/(({long})^2 log({long}) sqrt({long}))"
    verification.check("2@0,0 1@r,0", formula, order=4, correlator=True, out=tmp_path)
    page = visit(tmp_path, 400)
    assert page.locator(".sides > div").first.locator("math").count() > 40
    assert too_wide(page) == []


def test_a_card_shows_the_theorys_formula_and_the_inputs_their_values(visit, tmp_path):
    verification.verify("match-uhp-open-sigma1", out=tmp_path)
    page = visit(tmp_path)
    claimed = page.locator(".sides > div").first
    assert claimed.locator("mfrac > *").all_text_contents() == ["ℙ1", "4y2"]
    assert "Conformal" not in claimed.inner_text()
    assert f"≈ {2 * (math.pi - 2) / math.pi**3:.10g}" in page.inner_text("#inputs")


@pytest.mark.parametrize("width", [1280, 360])
def test_the_papers_report_opens_with_its_conclusion_and_the_plot(visit, paper_folder, paper_report, width):
    page, totals = visit(paper_folder, width), paper_report["totals"]
    counts = [sum(totals.values()), *totals.values()]
    assert page.locator("#totals b").all_inner_texts() == [*map(str, counts)]
    conclusion, plot = (page.locator(name).bounding_box() for name in ("#conclusion", "#comparison .panels"))
    assert conclusion["y"] < 200
    assert width < 1280 or plot["y"] + plot["height"] <= 800
    assert page.locator("h2").first.inner_text() == "Errata"
    assert page.locator("#errata .card").count() == totals["erratum"] - 2
    assert page.locator("#errata .card h4").last.inner_text().startswith("10. (2.12) and (2.13)")
    assert not re.search(r"[_^$\\]|Far", page.inner_text("#errata"))
    assert page.locator(".badge.undecided, .badge.fail").count() == 0
    assert "a sample of 300" in page.inner_text("header")

    page.click("#unfold")
    commands = page.locator(".claim[open] .body > dl > dd:last-child").all_text_contents()
    assert sorted(commands) == sorted(claim["command"] for claim in paper_report["claims"])
    inputs = page.locator("[id='claim-match-plane-sigma211'] dl").inner_text()
    assert re.search(r"inputs\s+ℙ₁", inputs)
    assert "predicted" in inputs
    prose = page.locator(".body dd > p:not(:has(code)), #assumptions dd, #not-checked dd").all_text_contents()
    assert [text for text in prose if re.search(r"[_^]\{|\$|\\[a-z]", text)] == []
    assert page.evaluate("document.documentElement.scrollWidth") == width
    dangling = (
        "links => links.map(a => a.getAttribute('href')).filter(h => !document.getElementById(h.slice(1)))"
    )
    assert page.eval_on_selector_all("a", dangling) == []
    decoded = "images => Promise.all(images.map(image => image.decode().then(() => true)))"
    assert page.eval_on_selector_all("image", decoded) == [True] * 7
