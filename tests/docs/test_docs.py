import re
from pathlib import Path

import pytest

import cli
from models.exchange.study_file import study_from_json
from models.pipeline import analyze
from models.study import load_case
from tests.docs.reference import PAGE, reference

DOCS = PAGE.parent


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["tutorial.md", "commands.md", "trains.md"])
def test_the_commands_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("site.csv").write_text(blocks("tutorial.md", "csv")[0])
    commands = [line.split()[1:] for block in blocks(page, "sh") for line in block.splitlines()]
    assert len(commands) > 1 and [cli.main(command) for command in commands] == [0] * len(commands)


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("\n".join(blocks("commands.md", "python")).replace("knockon.models", "models"), names)
    assert names["better"].expected_annual_loss_usd < names["risk"].expected_annual_loss_usd


def test_the_example_effect_model_gives_a_curve():
    names, analysis = {}, analyze(load_case("classroom"))
    exec(blocks("architecture.md", "python")[0], names)
    curve = names["point_fire_curve"](names["PointFire"](), analysis.spills[0], analysis.study.weather)
    assert curve.at(100) == pytest.approx(0.2 * 30 * 43.7e6 / 125_664, rel=1e-4)


def test_the_reference_is_current_and_its_example_opens():
    assert PAGE.read_text(encoding="utf-8") == reference(), "run: python -m tests.docs.reference"
    assert analyze(
        study_from_json(blocks(PAGE.name, "json")[0].encode())
    ).risk.frequency_per_yr == pytest.approx([0.0025])


def test_every_link_leads_to_a_file():
    pages = [DOCS.parent / "README.md", *DOCS.glob("*.md")]
    links = [
        page.parent / target
        for page in pages
        for target in re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text(encoding="utf-8"))
    ]
    assert len(links) > 15 and [link for link in links if not link.exists()] == []
