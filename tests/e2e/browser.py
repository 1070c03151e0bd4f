"""Headless Chromium on the daemon's page, with the few verbs that the page's tests need."""
import atexit
import contextlib
import json
import os
import pathlib
import re
import shutil
import tempfile
import unittest
import urllib.parse

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from harness import wait_for

LAPTOP = (1366, 900)
PHONE = (360, 740)
LATIN_IN_CHINESE = {"MW", "MWh", "kW", "GW", "GMT", "CSV", "JSON", "Excel", "SHA", "UTF", "GBK"}
# The browser reaches nothing but the daemon.
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", "--disable-sync",
         "--disable-dev-shm-usage", "--no-proxy-server", "--hide-scrollbars", "--lang=en-US",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
# One renderer for all pages, and none for the toolbar, halves the processor time.
FLAGS += ["--disable-software-rasterizer", "--disable-features=" + ",".join([
    "BackForwardCache", "RenderDocument", "ProactivelySwapBrowsingInstance",
    "SpareRendererForSitePerProcess", "InitialWebUI", "WebUIOmniboxPopup", "WebUIOmniboxAimPopup",
    "WebUIReloadButton"])]


def program(name):
    found = shutil.which(name)
    assert found, f"{name} is not on PATH; `make test` installs it"
    return found


class Browser:
    """Use as a context manager. Elements are named by CSS selectors."""

    def __enter__(self):
        self.folder = pathlib.Path(tempfile.mkdtemp(prefix="tgcd-browser-"))
        options = webdriver.ChromeOptions()
        options.binary_location = program("chromium")
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        for flag in FLAGS + as_root + [f"--user-data-dir={self.folder / 'profile'}"]:
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(service=Service(program("chromedriver")), options=options)
        self.devtools("Browser.setDownloadBehavior", behavior="allow",
                      downloadPath=str(self.folder))
        # Far from the market's zone, so that a time shown on the reader's clock is caught.
        self.devtools("Emulation.setTimezoneOverride", timezoneId="America/Los_Angeles")
        self.resize(LAPTOP)
        return self

    def __exit__(self, *exception):
        self.driver.quit()
        shutil.rmtree(self.folder, ignore_errors=True)

    def devtools(self, command, **parameters):
        return self.driver.execute_cdp_cmd(command, parameters)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def resize(self, size):
        self.devtools("Emulation.setDeviceMetricsOverride", width=size[0], height=size[1],
                      deviceScaleFactor=1, mobile=size == PHONE)

    def open(self, daemon, token=None, language="en-GB", **route):
        """Loads the page afresh, as if the token and the language had been chosen earlier."""
        stored = {"sessionStorage": ("tgcd-token", token or ""),
                  "localStorage": ("tgcd-language", language)}
        source = ";".join(f"{store}.setItem(...{json.dumps(item)})"
                          for store, item in stored.items())
        self.driver.get("about:blank")
        script = self.devtools("Page.addScriptToEvaluateOnNewDocument", source=source)
        self.driver.get(f"{daemon.url}/#{urllib.parse.urlencode(route)}")
        self.devtools("Page.removeScriptToEvaluateOnNewDocument", **script)
        self.settle()

    def settle(self):
        """Waits until the view is loaded, laid out and painted."""
        self.next_frames()
        self.find("#view[aria-busy=false]")
        self.next_frames()

    def next_frames(self):
        self.driver.execute_async_script(
            "requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")

    def find(self, selector):
        return wait_for(lambda: self.driver.find_elements(By.CSS_SELECTOR, selector), selector)[0]

    def texts(self, selector):
        return self.run("return [...document.querySelectorAll(arguments[0])]"
                        ".map((element) => element.innerText ?? element.textContent)", selector)

    def text(self, selector):
        return "\n".join(self.texts(selector))

    def count(self, selector):
        return len(self.texts(selector))

    def wait_for_text(self, selector, wanted):
        try:
            wait_for(lambda: wanted in self.text(selector), f"{wanted!r} in {selector}")
        except AssertionError as error:
            raise AssertionError(f"{error}; the page reads:\n{self.text('body')}") from None

    def rows(self, selector):
        """The cells of a table's body and foot."""
        return self.run("return [...document.querySelectorAll(arguments[0])]"
                        ".map((row) => [...row.cells].map((cell) => cell.textContent))",
                        f"{selector} :is(tbody, tfoot) tr")

    def series(self, selector):
        """What a chart draws, by the name of each series."""
        return dict(self.run("return Chart.getChart(arguments[0]).data.datasets"
                             ".map(({label, data}) => [label, data.map(({y}) => y)])",
                             self.find(f"{selector} canvas")))

    def axis(self, selector, name):
        """The ends of a chart's axis."""
        return self.run("const {min, max} = Chart.getChart(arguments[0]).scales[arguments[1]];"
                        "return [min, max]", self.find(f"{selector} canvas"), name)

    def choose(self, selector, value):
        self.click(f"{selector} [value={json.dumps(value, ensure_ascii=False)}]")

    def fill(self, selector, value):
        """Sets a field, whatever way the browser's locale has dates typed."""
        self.run("arguments[0].value = arguments[1]", self.find(selector), value)

    def confirm(self, reason=None):
        """Accepts the open dialog, and waits until it has gone."""
        if reason is not None:
            self.find("#reason").send_keys(reason)
        self.click("dialog :is(.primary, .danger)")
        wait_for(lambda: self.count("dialog") == 0 or self.text("dialog .notice.bad"), "the dialog")
        assert self.count("dialog") == 0, self.text("dialog")
        self.settle()

    def click(self, selector):
        def clicked():
            try:
                self.find(selector).click()
            except StaleElementReferenceException:  # the page redrew itself meanwhile
                return False
            return True

        wait_for(clicked, f"a click on {selector}")
        self.settle()

    def press(self, *keys):
        webdriver.ActionChains(self.driver, duration=0).send_keys(*keys).perform()

    def has_focus(self, selector):
        return self.run("return document.activeElement.matches(arguments[0])", selector)

    def upload(self, selector, name, content):
        file = self.folder / name
        file.write_bytes(content)
        self.find(selector).send_keys(str(file))

    def downloaded(self, name):
        file = self.folder / name
        wait_for(lambda: file.exists() and file.stat().st_size, f"the download of {name}")
        content = file.read_bytes()
        file.unlink()
        return content

    def console(self):
        """The messages since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]


class PageTest(unittest.TestCase):
    """Shares one browser, and fails any test that leaves a message in its console."""

    page = None

    @classmethod
    def setUpClass(cls):
        if PageTest.page is None:
            stack = contextlib.ExitStack()
            PageTest.page = stack.enter_context(Browser())
            atexit.register(stack.close)

    def setUp(self):
        self.page.resize(LAPTOP)

    def tearDown(self):
        # Leaving the page stops its polling before the daemon goes.
        self.page.driver.get("about:blank")
        self.assertEqual(self.page.console(), [])

    def assert_fits(self):
        """Nothing makes the page scroll sideways."""
        self.assertEqual(self.page.run("return document.documentElement.scrollWidth"),
                         self.page.run("return document.body.clientWidth"))

    def assert_sound(self):
        """The view is drawn, fits the screen, and has no gaps where a value should be."""
        self.assertEqual(self.page.texts("#view .notice.bad"), [])
        self.assertNotRegex(self.page.text("body"), r"undefined|NaN|null|∞|\[object|{\w+}")
        self.assert_fits()

    def assert_chinese(self, *names):
        """Latin letters stand only in units, formats, field names and the given names."""
        shown = self.page.text("main, dialog, #day-bar")
        prose = re.sub(r"\w*_\w+|/[\w/]+|[0-9a-f]{64}|\w+…", " ", shown, flags=re.ASCII)
        words, given = (set(re.findall("[A-Za-z]{2,}", text)) for text in (prose, " ".join(names)))
        self.assertEqual(words - given - LATIN_IN_CHINESE, set(), shown)


def periods(points):
    """A chart's values, without the two points that complete its outer steps."""
    return points[1:-1]


def shown_number(text):
    return float(text.replace(",", "").replace("−", "-").rstrip("%"))
