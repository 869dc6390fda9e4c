"""A dashboard in a browser, used as a person would."""

from playwright.sync_api import expect

from clearday.dashboards.declarations import filter_id, load_dashboards
from clearday.dashboards.layout import all_charts

DASHBOARDS = {dashboard.name: dashboard for dashboard in load_dashboards()}

_ROWS = """chart => {
    const headings = [...chart.querySelector("thead").querySelectorAll("th")];
    return [...chart.querySelectorAll("tbody tr")].map(row => Object.fromEntries(
        [...row.cells].map((cell, place) => [
            headings[place].textContent.trim(),
            cell.classList.contains("dt-is-null") ? "" : cell.textContent.replaceAll("\\u2060", ""),
        ])
    ));
}"""

_UNTIL_STILL = """async canvas => {
    for (let before = null; before !== canvas.toDataURL(); ) {
        before = canvas.toDataURL();
        await new Promise(done => setTimeout(done, 400));
        await new Promise(requestAnimationFrame);
    }
}"""

# The first spot of solid colour: from the top, or from the left and below the legend.
_FIRST_MARK = """(canvas, isFromTop) => {
    const {width, height} = canvas;
    const {data} = canvas.getContext("2d").getImageData(0, 0, width, height);
    const isColoured = (x, y) => {
        const [red, green, blue, alpha] = data.subarray(4 * (y * width + x));
        return alpha > 250 && Math.max(red, green, blue) - Math.min(red, green, blue) > 25;
    };
    const top = isFromTop ? 0 : 40;
    for (let step = 0; step < width * (height - top); step++) {
        const x = isFromTop ? step % width : Math.floor(step / (height - top));
        const y = isFromTop ? Math.floor(step / width) : top + step % (height - top);
        if (isColoured(x, y) && isColoured(x + 3, y + 1)) return {x: x + 2, y: y + 1};
    }
}"""

# Twenty spinners, drawn sixty times a second, take the processor from the server they wait for.
_WITHOUT_MOTION = """addEventListener("DOMContentLoaded", () => {
    document.head.appendChild(document.createElement("style")).textContent = `
        [data-test="loading-indicator"] {display: none !important}
        *, ::before, ::after {animation-iteration-count: 1 !important}
    `;
})"""


class Dashboards:
    def __init__(self, page):
        self.page = page
        self._asked = set()
        page.add_init_script(_WITHOUT_MOTION)
        page.on("request", lambda one: "/chart/data" in one.url and self._asked.add(one))
        for ending in ("requestfinished", "requestfailed"):
            page.on(ending, lambda one: self._asked.discard(one))

    def open(self, name):
        self._asked.clear()
        self.page.goto(f"/superset/dashboard/{DASHBOARDS[name].slug}/")
        self.wait_for(name)

    def follow_tab(self, name):
        self.chart("Dashboards").get_by_role("link", name=DASHBOARDS[name].title).click()
        self.wait_for(name)

    def wait_for(self, name):
        """Until every chart has drawn, and none has failed."""
        self.page.wait_for_url(f"**/{DASHBOARDS[name].slug}/**")
        self._count = len(all_charts(DASHBOARDS[name]))
        self._wait()

    def chart(self, title):
        """The last whose title begins so: a page's tiles come before its tables."""
        return self.page.locator(f'.chart-slice[data-test-chart-name^="{title}"]').last

    def figure(self, title):
        tile = self.page.locator(f'.chart-slice[data-test-chart-name="{title}"] .header-line')
        return tile.inner_text()

    def rows(self, title):
        chart = self.chart(title)
        return chart.evaluate(_ROWS) if chart.locator("tbody").count() else []

    def text(self, title):
        return self.chart(title).locator("tbody td").last.text_content().replace("\u2060", "")

    def choose(self, filters):
        for name, text in filters.items():
            box = self.page.locator(f"input#{filter_id(name)}").first
            box.click(force=True)
            box.fill(text)
            options = self.page.locator(".ant-select-dropdown:visible .ant-select-item-option")
            options.get_by_text(text, exact=True).last.click()
            self.page.keyboard.press("Escape")
            self._wait_for_answers()  # a date changes what the other filters offer
        self.filtering(self.page.get_by_role("button", name="Apply").click)

    def click_first_mark(self, title, is_from_top=False):
        canvas = self.chart(title).locator("canvas").first
        canvas.evaluate("one => one.scrollIntoView({block: 'center'})")  # clear of the filter bar
        canvas.evaluate(_UNTIL_STILL)
        spot = canvas.evaluate(_FIRST_MARK, is_from_top)
        self.filtering(lambda: canvas.click(position=spot))

    def filtering(self, act):
        with self.page.expect_request("**/chart/data**"):
            act()
        self._wait()

    def _wait_for_answers(self):
        self.page.wait_for_timeout(200)
        while self._asked:
            self.page.wait_for_timeout(200)

    def _wait(self):
        ending = self.page.locator("canvas, td, .header-line, .ant-empty, [role=alert]")
        drawn = self.page.locator(".chart-slice", has=ending)
        expect(drawn).to_have_count(self._count)
        self._wait_for_answers()
        expect(self.page.locator('.chart-slice [data-test="loading-indicator"]')).to_have_count(0)
        expect(drawn).to_have_count(self._count)
        assert self.page.locator("[role=alert]").all_inner_texts() == []
