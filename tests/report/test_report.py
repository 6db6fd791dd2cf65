import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

import derive
from derive.catalogue import installed
from derive.model.result import Result, Run
from derive.report import run_page
from derive.report.mathml import typeset
from derive.report.plots import image_of

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture
def opened():
    """Opens a file at phone width, and fails the test on any console error or request."""
    if CHROMIUM is None and not os.environ.get("CI"):
        pytest.skip("needs chromium")
    trouble = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET).new_page()
        page.set_viewport_size({"width": 375, "height": 700})
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on(
            "request",
            lambda request: request.url.startswith(("file:", "data:")) or trouble.append(request.url),
        )

        def go(path):
            page.goto(path.as_uri())
            assert page.evaluate("document.documentElement.scrollWidth") <= 375
            assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
            return page

        yield go
    assert trouble == []


def test_the_catalogue_report_filters_by_verdict_and_source(opened, derive_command, tmp_path):
    prefixes = ["compound.poisson_pmf.start", "compound.poisson_pmf.start_printed", "devylder.claim_rate"]
    assert (
        derive_command(
            "verify", *prefixes, "compound.aliasing.against_tilt", "--report", tmp_path / "r.html"
        ).exit_code
        == 0
    )
    page = opened(tmp_path / "r.html")
    assert page.locator(".pair h3").all_text_contents() == ["As printed", "Corrected"]
    assert page.locator(".pair math").count() >= 2
    assert page.locator(".pair img").count() == 1
    assert page.locator("#figures img").count() == 2
    everything = page.locator(".side:visible").count()
    page.uncheck("input[value=refuted]")
    assert page.locator(".side:visible").count() == everything - 1
    page.select_option("select", "Iwanicka")
    assert 0 < page.locator(".side:visible").count() == everything - 2
    assert not page.locator("#figures").is_visible()


def test_what_is_wrong_comes_first(opened, derive_command, tmp_path):
    derive_command("check", "-e", "(x+1)^2 = x^2 + 2x + 1 = x^2", "--report", tmp_path / "r.html")
    assert opened(tmp_path / "r.html").locator(".side .badge").all_text_contents() == ["refuted", "proved"]


def test_an_audit_plots_the_digits_lost(opened, derive_command, tmp_path):
    (tmp_path / "t.csv").write_text("x,value\n1,1.0000\n2,4.0100\n")
    derive_command("audit", "-e", "x^2", "--table", tmp_path / "t.csv", "--report", tmp_path / "r.html")
    page = opened(tmp_path / "r.html")
    assert page.locator("img[alt*='digits lost']").count() == 1
    assert "row 3" in page.inner_text("table")


def test_users_text_stays_text(opened, tmp_path):
    bold = '"><b id="planted">x</b>'
    latex = rf"\text{{{bold}}} \href{{planted.html}}{{x}} \text{{&#60;b id=planted&#62;}}"
    fields = dict.fromkeys(["id", "title", "source", "file", "reason", "hint", "method"], bold)
    result = Result(
        verdict="refuted", reading=latex, conditions=[bold], evidence=[rf"{bold} \({latex}\)"], **fields
    )
    (tmp_path / "r.html").write_text(run_page(Run([result]), bold), encoding="utf-8")
    page = opened(tmp_path / "r.html")
    assert page.locator("#planted, main [href]").count() == 0
    assert page.inner_text("h1") == bold


@pytest.mark.parametrize(
    "figure",
    [entry for entry in installed() if isinstance(entry, derive.Figure)],
    ids=lambda figure: figure.id,
)
def test_every_figure_can_be_drawn(figure):
    panels = figure.draw()
    assert all(len(curve.x) == len(curve.y) > 0 for panel in panels for curve in panel.curves)
    assert image_of(panels[0]).startswith("data:image/svg+xml")


def test_formulas_and_results_render_in_a_notebook():
    assert derive.formula("ruin.exponential")._repr_latex_().startswith(r"$\displaystyle \Psi(u) =")
    shown = derive.check("x + x = 2x")._repr_html_()
    assert "proved" in shown
    assert "<math" in shown


def test_a_line_may_break_before_an_operator_but_not_in_a_short_bracket_or_after_a_sign():
    assert typeset("a + (-1)^k (b - c) = -d").count("<wbr>") == 2
    assert typeset("(a + b + c + d + e + f + g + h)").count("<wbr>") == 7
