"""The page in headless Chromium. Every test also fails on a console error or a request."""

import shutil
from dataclasses import replace

import pytest
from reports.page_samples import plant, study, unsolved

from h2supply.reports.page import write_page
from h2supply.results.results import Results
from h2supply.timeline import Timeline

playwright = pytest.importorskip("playwright.sync_api")
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")

HOSTILE = ("</script><!--", "<img src=x onerror=alert(1)>", "<b>%{x}</b>&amp;{{7}}", "__proto__")
DRAWN = 'body[aria-busy="false"]'
TIME_CHART = "figure:has(.zoom) .chart"


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def opened(browser, tmp_path):
    file, faults = tmp_path / "report.html", []
    context = browser.new_context(offline=True, timezone_id="America/New_York")

    def note_request(request):
        if request.url != file.as_uri() and not request.url.startswith(("data:", "blob:")):
            faults.append(request.url)

    def open_page(*runs, studies=()):
        write_page(Results(runs, studies), file)
        page = context.new_page()
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", note_request)
        page.goto(file.as_uri())
        page.wait_for_selector(DRAWN)
        return page

    yield open_page
    context.close()
    assert faults == []


def test_hostile_names_are_shown_as_text(opened):
    texts = {"scenario": HOSTILE[1], "description": HOSTILE[0], "notes": HOSTILE}
    runs = [plant(name, names=HOSTILE, inputs={name: name}, **texts) for name in HOSTILE]
    page = opened(*runs, unsolved("lost", HOSTILE[1], **texts), studies=(study(HOSTILE),))
    assert page.locator("img, .chart a, .legend tspan").count() == 0
    assert page.locator("h1").inner_text() == HOSTILE[1]
    assert page.locator(".chart .cartesianlayer").count() == page.locator(".chart").count() == 12
    for place in ("option", "#costs .annotation", "#studies .legendtext", "#studies .ytick", ".box title"):
        assert set(HOSTILE) <= set(page.locator(place).all_text_contents()), place
    page.locator(TIME_CHART).hover()
    playwright.expect(page.locator(f"{TIME_CHART} .hoverlayer")).to_contain_text(HOSTILE[2])
    assert "default-src 'none'" in page.locator("meta[http-equiv]").get_attribute("content")


def test_a_long_horizon_zooms_from_daily_means_to_steps_on_the_sites_clock(opened):
    page = opened(plant(timeline=replace(Timeline.of_year(2024, 1.0, "Europe/Vienna"), steps=2400)))
    chart = page.locator(TIME_CHART)
    assert chart.locator(".scatterlayer .trace").count() == 6
    page.get_by_role("button", name="Week").click()
    page.get_by_role("button", name="Later").click()
    playwright.expect(chart.locator(".scatterlayer .trace")).to_have_count(3)
    assert chart.evaluate("chart => chart.layout.xaxis.range") == [
        "2024-01-08 00:00:00",
        "2024-01-15 00:00:00",
    ]
    page.get_by_role("button", name="All", exact=True).click()
    playwright.expect(chart.locator(".scatterlayer .trace")).to_have_count(6)
    area = chart.locator(".nsewdrag").first
    area.drag_to(area, source_position={"x": 100, "y": 50}, target_position={"x": 200, "y": 50}, force=True)
    playwright.expect(chart.locator(".scatterlayer .trace")).to_have_count(3)


def test_the_reader_switches_runs_narrows_the_window_and_prints(opened):
    page = opened(unsolved("lost"), plant("make"), plant("other", names=("mains", "stack", "vessel", "kiln")))
    assert page.locator("#run").input_value() == "1"
    page.select_option("#run", label="lost")
    assert "Hydrogen is short." in page.locator("#plant").inner_text()
    page.get_by_role("link", name="other").click()
    page.wait_for_selector(DRAWN)
    assert page.locator(f"{TIME_CHART} .legendtext, {TIME_CHART} .legend2text").all_text_contents() == [
        "mains",
        "stack",
    ]
    page.set_viewport_size({"width": 380, "height": 700})
    playwright.expect(page.locator(f"{TIME_CHART} .main-svg").first).to_have_attribute("width", "352")
    assert page.evaluate("document.documentElement.scrollWidth") == 380
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator(f"{TIME_CHART} .main-svg").first.get_attribute("width") == "680"
