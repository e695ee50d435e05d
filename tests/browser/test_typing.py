"""Numbers typed key by key, and pasted."""

from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from models.exchange.link import from_token
from models.study import load_case
from tests.browser.delay import Delay
from tests.browser.driving import changes, headline, link, once_drawn, settle

CLIPBOARD = {"permissions": ["clipboard-read", "clipboard-write"]}


@pytest.fixture
def opened(server, visit):
    def at(name, section, case="classroom", language="en"):
        page = visit(f"{link(server, name, load_case(case), case)}&lang={language}", **CLIPBOARD)
        page.get_by_role("radio", name=section).click()
        return page

    return at


def comes_to(page, read, expected):
    """Wait until the study in the address has this value."""
    for _ in range(600):
        study = from_token(parse_qs(urlsplit(page.url).query)["s"][0]).study
        if read(study) == expected:
            break
        page.wait_for_timeout(100)
    assert read(study) == expected
    return study


@once_drawn
def select_a_cell(table):
    selected = table.locator("td[aria-selected=true]")
    table.click(position={"x": 70, "y": 52})
    expect(selected).to_have_count(1, timeout=8000)


def go_to_cell(page, column, row=0):
    table = page.get_by_test_id("stDataFrame").first
    expect(table.locator("td").first).to_be_attached()
    settle(page)
    select_a_cell(table)
    page.keyboard.press("Control+Home", delay=50)
    for key in ["ArrowRight"] * column + ["ArrowDown"] * row:
        page.keyboard.press(key, delay=50)
    expect(table.get_by_test_id(f"glide-cell-{column}-{row}")).to_have_attribute("aria-selected", "true")


def type_in_cell(page, text):
    """With no pause at all, which is how keys reach a page that is busy."""
    page.keyboard.type(text)
    page.keyboard.press("Enter")


def type_in_field(field, text):
    field.press("Control+a")
    field.press_sequentially(text)
    field.press("Enter")


def frequencies(study):
    return [unit.releases[0].frequency_per_yr for unit in study.units[:4]]


@pytest.mark.parametrize(("language", "section"), [("en", "Many releases"), ("es", "Varias liberaciones")])
def test_a_column_of_frequencies_is_typed_without_waiting(opened, language, section):
    page = opened("event_trees", section, language=language)
    go_to_cell(page, 2)
    for text in (".03", "1e-4", "0,07", "5 %"):
        type_in_cell(page, text)
    comes_to(page, frequencies, [0.03, 1e-4, 0.07, 0.05])


def test_a_pasted_block_is_one_step_and_a_bad_cell_says_why(opened):
    page, before = opened("event_trees", "Many releases"), load_case("classroom")
    go_to_cell(page, 2)
    page.evaluate("text => navigator.clipboard.writeText(text)", "1×10⁻⁴\t36 t/h\r\n0,002\t.5\r\n")
    page.keyboard.press("Control+v")
    study = comes_to(page, lambda study: frequencies(study)[:2], [1e-4, 0.002])
    assert [unit.releases[0].source.rate_kg_s for unit in study.units[:2]] == [10, 0.5]
    page.get_by_role("button", name="Undo").click()
    comes_to(page, lambda study: study, before)
    expect(page.get_by_test_id("glide-cell-3-0")).to_have_text("30")

    go_to_cell(page, 3)
    type_in_cell(page, "5 %")
    expect(page.get_by_test_id("stMain")).to_contain_text("Release rate: This field is in kg/s")
    page.get_by_role("button", name="Discard").click()
    expect(page.get_by_test_id("glide-cell-3-0")).to_have_text("30")

    page.get_by_role("textbox", name="Factor").press_sequentially("1/2")
    page.get_by_role("button", name="Apply to").click()
    comes_to(page, frequencies, [one / 2 for one in frequencies(before)])


def test_derived_cells_follow_a_typed_one_and_ticked_rows_are_deleted(opened):
    page, before = opened("plant", "Edit units", "depot"), load_case("depot")
    go_to_cell(page, 6)
    for text in ("40 ft", "13,5"):
        type_in_cell(page, text)
    study = comes_to(page, lambda study: [unit.diameter_m for unit in study.units[:2]], [12.192, 13.5])
    assert study.units[0].derived_fields == before.units[0].derived_fields
    assert study.units[0].equipment_cost_usd < before.units[0].equipment_cost_usd
    assert study.units[2:] == before.units[2:]
    go_to_cell(page, 0, 1)
    page.keyboard.press("Space")
    page.get_by_role("button", name="Delete the ticked rows").click()
    comes_to(page, lambda study: [unit.id for unit in study.units[:2]], ["T1", "T3"])


def test_a_form_is_typed_while_the_page_arrives(opened):
    page = opened("plant", "Edit units", "depot")
    page.get_by_text("Every field of the chosen unit").click()
    typed = {
        "Liquid height (m)": ("7,5", "liquid_height_m", 7.5),
        "Temperature (°C)": ("25", "temperature_k", 298.15),
        "Absolute pressure (bar abs)": ("0.02 barg", "pressure_pa", 103_325),
        "Equipment cost (USD)": ("2 M", "equipment_cost_usd", 2e6),
        "Fire persistence": ("5 %", "persistence", 0.05),
        "Leak frequency (1/yr)": (".01", "leak_frequency_per_yr", 0.01),
    }
    for label, (text, _, _) in typed.items():
        type_in_field(page.get_by_role("textbox", name=label), text)
    stored = {name: value for _, name, value in typed.values()}
    comes_to(page, lambda study: {name: getattr(study.units[0], name) for name in stored}, stored)
    persistence = page.get_by_role("textbox", name="Fire persistence")
    expect(persistence).to_have_value("0.05")
    persistence.clear()
    persistence.press("Enter")
    comes_to(page, lambda study: study.units[0].persistence, None)


@pytest.fixture
def slow_form(server, visit):
    """The first tank's fields by their labels, and the connection. Its cost follows its liquid height."""
    page = visit(link(server, "plant", load_case("depot"), "depot"))
    delay = Delay(page)
    page.get_by_role("radio", name="Edit units").click()
    page.get_by_text("Every field of the chosen unit").click()
    expect(page.get_by_role("textbox", name="Leak frequency")).to_be_visible()
    settle(page)
    return page, lambda label: page.get_by_role("textbox", name=label), delay


def test_a_selected_number_is_replaced_though_it_changes_before_the_first_key(slow_form):
    page, field, delay = slow_form
    cost, before = field("Equipment cost"), field("Equipment cost").input_value()
    answer = delay.answer_to(lambda: type_in_field(field("Liquid height"), "7.5"))
    cost.press("Control+a")
    delay.deliver(answer)
    delay.end()
    expect(cost).not_to_have_value(before)
    page.keyboard.type("900")
    expect(cost).to_have_value("900", timeout=3000)


@pytest.mark.parametrize(
    ("first", "text"), [("Liquid height", "7.5"), ("Equipment cost", "1 M"), ("Equipment cost", "much")]
)
def test_a_late_answer_does_not_take_back_what_was_typed_since(slow_form, first, text):
    """The answer is a derived cost, a tidied one, or the old one after a refusal."""
    page, field, delay = slow_form
    late = delay.answer_to(lambda: type_in_field(field(first), text))
    second = delay.answer_to(lambda: type_in_field(field("Equipment cost"), "2000000"))
    delay.deliver(late)
    expect(field("Equipment cost")).not_to_have_value("2000000")
    third = delay.answer_to(lambda: type_in_field(field("Leak frequency"), "0.01"))
    delay.deliver(second + third)
    delay.end()
    study = comes_to(page, lambda study: study.units[0].leak_frequency_per_yr, 0.01)
    assert study.units[0].equipment_cost_usd == 2e6
    expect(field("Equipment cost")).to_have_value("2000000")


def test_a_late_answer_does_not_hold_back_what_follows_a_field(slow_form):
    """The browser still has the old cost, and the old list of fields that follow."""
    page, field, delay = slow_form
    answers = delay.answer_to(lambda: type_in_field(field("Liquid height"), "7.5"))
    answers += delay.answer_to(lambda: type_in_field(field("Leak frequency"), "0.01"))
    delay.deliver(answers)
    delay.end()
    tank = comes_to(page, lambda study: study.units[0].leak_frequency_per_yr, 0.01).units[0]
    assert tank.liquid_height_m == 7.5 and "equipment_cost_usd" in tank.derived_fields


def test_an_earlier_number_can_be_typed_again(slow_form):
    page, field, _ = slow_form
    for text, key in (("7.5", "Enter"), ("8", "Tab"), ("7.5", "Tab"), ("8", "Enter")):
        field("Liquid height").fill(text)
        page.keyboard.press(key)
        comes_to(page, lambda study: study.units[0].liquid_height_m, float(text))
        expect(field("Liquid height")).to_have_value(text)


def test_two_quick_undos_take_back_two_moves_of_a_slider(slow_form):
    page, _, delay = slow_form
    before, slider = load_case("depot"), page.get_by_role("slider", name="Spacing")
    for _ in range(2):
        changes(headline(page), lambda: slider.press("ArrowRight"))
        settle(page)
    undo = page.get_by_role("button", name="Undo").click
    delay.deliver(delay.answer_to(undo) + delay.answer_to(undo))
    delay.end()
    comes_to(page, lambda study: study, before)


def test_a_minute_is_observed_straight_after_it_is_typed(server, visit):
    page = visit(link(server, "bayesian_network", load_case("depot"), "depot"))
    minute = page.get_by_role("textbox", name="At minute")
    minute.press("Control+a")
    minute.press_sequentially(",5 h")
    page.get_by_role("button", name="Observe").click()
    expect(page.locator(".st-key-observations")).to_contain_text("at 30 minutes")


def test_an_edit_of_a_sorted_table_goes_to_its_own_row(opened):
    page, units = opened("plant", "Edit units", "depot"), load_case("depot").units
    order = page.get_by_role("combobox", name="Order of the rows")
    order.click()
    page.get_by_role("option", name="Largest first: East").click()
    first, second = sorted(units, key=lambda unit: -unit.x_m)[:2]
    expect(page.get_by_test_id("glide-cell-1-0")).to_have_text(first.id)
    go_to_cell(page, 1)
    for text in ("Far", "Near"):
        type_in_cell(page, text)
    names = {first.id: "Far", second.id: "Near"}
    comes_to(
        page, lambda study: [one.id for one in study.units], [names.get(one.id, one.id) for one in units]
    )
