"""Takes the manual's screenshots, by its walk-through: `python -m scripts.screenshots`."""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.processes import Installation, chromium_path

ROOT = Path(__file__).resolve().parent.parent
IMAGES, SAMPLES = ROOT / "docs" / "images", ROOT / "tests" / "samples"


def walk_through(page: Page, suffix: str) -> None:
    def take(name: str) -> None:
        page.mouse.move(0, 0)
        image = Image.open(io.BytesIO(page.screenshot()))
        small = image.quantize(method=Image.Quantize.FASTOCTREE)
        small.save(IMAGES / f"{name}{suffix}.png", optimize=True)

    page.goto("/")
    owner = {"organisation": "Roads", "email": "owner@roads.example", "password": "steep-slope-42"}
    for name, value in owner.items():
        page.fill(f"[name={name}]", value)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")
    page.goto("/import/")
    files = [SAMPLES / f"{kind}.csv" for kind in ("anchors", "findings", "liftoffs")]
    page.set_input_files("[name=file]", files)
    page.locator("main .btn-primary").click()
    import_now = page.locator("#job .btn-primary").first
    import_now.wait_for()
    take("import")
    import_now.click()
    page.locator("#job .alert-success").wait_for()

    page.goto("/sites/1/")
    take("site")
    page.locator(".face a", has_text="4-3").click()
    page.locator("#reasons").wait_for()
    take("karte")

    page.goto("/sites/1/")
    page.locator(".heading .btn-primary").click()
    page.locator("main .btn-primary").click()
    page.locator(".line button").first.click()
    page.locator("#progress", has_text="39").wait_for()
    take("inspection")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        for language, suffix in (("en", ""), ("ja", ".ja")):
            with Installation(Path(folder, language)) as karte:
                page = browser.new_page(
                    base_url=karte.serve(), locale=language, viewport={"width": 1280, "height": 800}
                )
                page.set_default_timeout(120_000)
                walk_through(page, suffix)
                page.close()


if __name__ == "__main__":
    main()
