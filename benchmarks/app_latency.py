"""From an edit in a real browser to the new answer on the page, on a 16-debt case.

python -m benchmarks.app_latency
"""

import json
import sys
import tempfile
import time
from statistics import median

from playwright.sync_api import Page, sync_playwright

from refi_advisor import Scenario, advise
from refi_advisor.finance.money import usd
from refi_advisor.schema import sample_path
from tests.app.driving import box, on_page, settle, visit
from tests.app.server import NO_BROWSER, VIEWPORT, Server, chromium_path

TARGET_SECONDS = 1
_APPRAISALS = range(151_000, 171_000, 1000)


def _loan(appraisal: int) -> str:
    case = json.loads(sample_path("soofi").read_text())
    case["property"]["appraised_value"] = appraisal
    return f"{usd(advise(Scenario.model_validate(case)).package.loan_amount)} loan"


def _edit(page: Page, appraisal: int) -> float:
    answer = _loan(appraisal)
    box(page, "Appraised value").fill(str(appraisal))
    began = time.monotonic()
    page.keyboard.press("Enter")
    page.wait_for_function("text => document.querySelector('.st-key-answer')?.textContent.includes(text)", arg=answer)
    seconds = time.monotonic() - began
    settle(page)
    return seconds


def main() -> int:
    if chromium_path() is None:
        sys.exit(NO_BROWSER)
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium_path()).new_page(viewport=VIEWPORT)
        page.goto(server.url)
        page.locator("input[type=file]").set_input_files(sample_path("soofi"))
        on_page(page, "Recommendation")
        visit(page, "Case")
        times = [_edit(page, appraisal) for appraisal in _APPRAISALS]
    print(f"Edit to answer, {len(times)} edits: median {median(times):.2f} s, worst {max(times):.2f} s")
    return 0 if median(times) < TARGET_SECONDS else 1


if __name__ == "__main__":
    sys.exit(main())
