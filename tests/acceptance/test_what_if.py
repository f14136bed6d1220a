"""Sliders and drawing on a result's page, and its charts on the screen and on paper."""

import pytest
from playwright.sync_api import expect

from tests.acceptance.browsing import open_result, press


def drag(page, target, start, end, steps=3):
    """Between two points, given as shares of the target's width and height."""
    target.scroll_into_view_if_needed()
    box = target.bounding_box()
    start, end = ((box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in (start, end))
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=steps)
    page.mouse.up()
    expect(page.locator(".changes")).to_be_visible()
    expect(page.locator(".result.behind")).to_have_count(0)


def kept(page, stack, before):
    press(page, "Keep this")
    expect(page).not_to_have_url(f"/console/#/jobs/{before}")
    return stack.client.result(page.url.rpartition("/")[2])


def test_a_slider_redraws_over_the_old_curves_one_job_at_a_time_and_lists_none(page, stack):
    job = open_result(page, stack, "seirs-solow")
    listed, waiting, most = len(stack.client.jobs()), set(), []
    page.on("request", lambda each: each.method == "POST" and (waiting.add(each), most.append(len(waiting))))
    page.on("response", lambda each: waiting.discard(each.request))
    slider = page.locator("[name='pulses.0.intensity']")
    drag(page, slider, (0.62, 0.5), (0.3, 0.5), steps=12)
    expect(page.locator(".plot .legend").first).to_contain_text("Before")
    assert (max(most), len(stack.client.jobs())) == (1, listed)
    intensity, answer = float(slider.input_value()), page.locator(".answer").text_content()
    result = kept(page, stack, job)
    assert result["provenance"]["inputs"]["pulses"][0]["intensity"] == intensity < 0.4
    assert result["summary"]["answer"] == answer
    assert len(stack.client.jobs()) == listed + 1


def test_the_keyboard_moves_a_slider_and_reset_brings_the_answer_back(page, stack):
    answer = stack.client.result(open_result(page, stack, "stirm"))["summary"]["answer"]
    page.get_by_role("slider").first.press("PageUp")
    expect(page.locator(".answer")).not_to_have_text(answer)
    press(page, "Reset")
    expect(page.locator(".answer")).to_have_text(answer)


@pytest.mark.parametrize("process", ["outbreak", "sir-macro"])
def test_a_drawn_policy_is_run_and_shown_against_the_best(page, stack, process):
    job = open_result(page, stack, process)
    press(page, "Draw a policy")
    expect(page.get_by_role("button", name="Copy the best")).to_be_visible()
    drag(page, page.locator(".pad").last, (0.01, 0.7), (0.5, 0.7))
    expect(page.locator(".versus")).to_contain_text("of what the best gains")
    expect(page.locator(".plot .legend").first).to_contain_text("The best")
    press(page, "Copy the best")
    expect(page.locator(".versus")).to_contain_text("as good as the best")
    assert kept(page, stack, job)["summary"]["lives_saved"] > 10_000


def test_a_name_stays_text_in_a_hover_label_and_the_toolbar_clears_the_legend(page, stack):
    open_result(page, stack, "seir", {"scenarios": [{"name": "%{y} %{meta}"}, {"name": "other", "r0": 2}]})
    plot = page.locator(".plot").first
    expect(plot.locator(".legend")).to_contain_text("%{y} %{meta}")
    plot.evaluate("plot => Plotly.Fx.hover(plot, [{curveNumber: 0, pointNumber: 60}])")
    expect(plot.locator(".hoverlayer")).to_contain_text("%{y} %{meta}")
    toolbar, legend = (plot.locator(each).bounding_box() for each in (".modebar", ".legend"))
    assert toolbar["y"] + toolbar["height"] <= legend["y"]


def test_every_chart_is_drawn_for_the_printer(page, stack):
    open_result(page, stack, "ramsey")
    expect(page.locator(".plot .js-line").first).to_be_attached()
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    widths = page.locator(".plot").evaluate_all(
        "all => all.map(plot => plot.querySelector('.js-line').getBBox().width)"
    )
    assert len(widths) == 8
    assert min(widths) > 150
