"""A reader of the site."""

import csv
import io
from pathlib import Path

SETTLED = """() => {
    const main = document.querySelector("main");
    return main.dataset.address === location.hash && main.getAttribute("aria-busy") === "false";
}"""


class Visitor:
    def __init__(self, browser):
        self.page = browser.new_page()
        self.devtools = self.page.context.new_cdp_session(self.page)
        self.roots, self.problems, self.requests = [], [], []
        self.page.on("console", lambda said: said.type == "error" and self.problems.append(said.text))
        self.page.on("pageerror", lambda error: self.problems.append(error.stack))
        self.page.on("dialog", lambda dialog: (self.problems.append("a script ran"), dialog.dismiss()))
        self.page.on("request", lambda request: self.requests.append(request.url))

    def arrive(self, site, address="", width=1280, locale="en-US"):
        self.roots.append(site if isinstance(site, str) else site.as_uri())
        self.page.goto("about:blank")
        self.page.set_viewport_size({"width": width, "height": 600})
        self.page.emulate_media(media="null")
        self.devtools.send("Emulation.setUserAgentOverride", {"userAgent": "test", "acceptLanguage": locale})
        return self.go(address)

    def browse(self, site, address="methods"):
        """Like `arrive`, but a site that is already open keeps the data that it has loaded."""
        if not self.page.url.startswith(f"{site.as_uri()}/"):
            return self.arrive(site, address)
        self.roots.append(site.as_uri())
        return self.go(address)

    def go(self, address):
        self.page.goto(f"{self.roots[-1]}/index.html#/{address}")
        return self.settle()

    def settle(self):
        self.page.wait_for_function(SETTLED, polling=25)
        return self

    def leave(self):
        """What went wrong during the visit."""
        found = self.problems + [url for url in self.requests if not url.startswith((*self.roots, "blob:"))]
        self.roots, self.problems, self.requests = [], [], []
        return found

    @property
    def address(self):
        return self.page.evaluate("location.hash").partition("#/")[2]

    def text(self, selector="main"):
        return self.page.locator(selector).first.inner_text().replace("\xa0", " ")

    def unfold(self, selector="main"):
        """Open every closed part, and wait for its content."""
        self.page.locator(f"{selector} details").evaluate_all("all => all.forEach(each => each.open = true)")
        filled = "within => !document.querySelector(`${within} details[open]:not(:has(> :nth-child(2)))`)"
        self.page.wait_for_function(filled, arg=selector, polling=25)
        return self

    def search(self, typed):
        self.page.fill("#search", typed)
        self.page.wait_for_selector("#found li")
        return self.page.locator("#found li > span").all_inner_texts()

    def table(self, name):
        return self.page.locator(f".table[data-name^='{name}']").first

    def column(self, name, position):
        return self.table(name).locator(f"tbody td:nth-child({position})").all_inner_texts()

    def save(self, selector):
        """The file that a button downloads, under the name that the page gives it."""
        with self.page.expect_download() as started:
            self.page.locator(selector).first.click()
        path = Path(started.value.path())
        return path.rename(path.with_name(started.value.suggested_filename))

    def act(self, action, *arguments):
        """Do something that changes the address, and wait for the page that it brings."""
        before = self.page.evaluate("location.href")
        getattr(self.page, action)(*arguments)
        self.page.wait_for_function("before => location.href !== before", arg=before, polling=25)
        return self.settle()

    def download(self, name):
        """The file's name, and its rows as a spreadsheet in the page's language splits them."""
        with self.page.expect_download() as started:
            self.table(name).locator(".table-foot button").last.click()
        content = Path(started.value.path()).read_bytes()
        assert content.startswith(b"\xef\xbb\xbf")
        separator = ";" if self.page.get_attribute("html", "lang") == "pt-BR" else ","
        rows = csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=separator)
        return started.value.suggested_filename, list(rows)
