import ast
import json
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT, SAMPLES, suggested_options

LAYERS = [
    *("model", "codec", "markets", "rebates", "rules", "menus", "check", "formats"),
    *("optimize", "repairs", "comparison", "settlement", "inputs", "report", "api", "cli"),
]
SOURCE = ROOT / "src" / "bbmenu"
# All that `verify` of a menu may load: these packages whole, and these single modules.
TRUSTED_PACKAGES = ("model", "codec", "markets", "rebates", "rules", "menus", "check", "formats")
TRUSTED_MODULES = {
    *("inputs", "inputs.opened", "inputs.text", "inputs.text.source", "inputs.text.document"),
    *(
        "report",
        "report.screen",
        "report.claims",
        "report.verdict",
        "report.progress",
    ),
    *("api", "api.checking"),
    *("cli", "cli.main", "cli.app", "cli.common", "cli.verify", ""),
}
SOLVERS_AND_SHEET_READERS = {"highspy", "scipy", "python_calamine", "tomli"}
MOST_TRUSTED_LINES = 4_500


def imported_by(layer):
    names = set()
    for file in (SOURCE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0
                names |= {f"{node.module}.{alias.name}" for alias in node.names}
    return {name.split(".")[1] for name in names if name.startswith("bbmenu.")} - {"__version__"}


def loaded_by(*arguments):
    """Each module that the command loads in a process of its own, with its file."""
    script = (
        "import json, sys; from bbmenu.cli.main import main; assert main() == 0; "
        "json.dump({n: getattr(m, '__file__', '') for n, m in sys.modules.items()}, sys.stderr)"
    )
    ran = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True)
    assert ran.returncode == 0, ran.stderr
    return json.loads(ran.stderr)


def of_the_project(loaded):
    return {name[7:]: file for name, file in loaded.items() if name.split(".")[0] == "bbmenu"}


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    assert {init.parent.name for init in SOURCE.glob("*/__init__.py")} == set(LAYERS)
    assert imported_by(layer) <= set(LAYERS[: LAYERS.index(layer) + 1])


@pytest.mark.parametrize(
    ("sample", "options"),
    [
        *(
            (path.stem, suggested_options(path))
            for path in sorted(SAMPLES.glob("*.toml"))
            if path.stem != "unrepairable"
        ),
        ("crossed", ["--objective", "cap"]),
        ("init", ["--rebate", "bailey-cavallo", "--objective", "overcharge", "--require-ir"]),
        ("vickrey", ["--cap", "4", "--unit", "0.01"]),
    ],
)
def test_verify_trusts_little(run, sample, options):
    spec = SAMPLES / f"{sample}.toml"
    if sample == "init":
        run("init", "--auction", "vickrey", "-o", spec := Path("init.toml"))
    assert run("repair", spec, *options, "-o", "menu.json").code == 0
    loaded = loaded_by("verify", "menu.json")
    ours = of_the_project(loaded)
    assert {name for name in ours if name.split(".")[0] not in TRUSTED_PACKAGES} <= TRUSTED_MODULES
    assert not SOLVERS_AND_SHEET_READERS & set(loaded)
    lines = sum(len((ROOT / file).read_text("utf-8").splitlines()) for file in ours.values())
    assert lines <= MOST_TRUSTED_LINES


def test_a_receipt_is_checked_without_the_code_that_settles(run):
    run("repair", SAMPLES / "bundles.toml", "-o", "menu.json")
    run("settle", "menu.json", "--bids", SAMPLES / "bundles.txt", "--label", "bid 2", "-o", "r")
    loaded = loaded_by("verify", "r", "--against", "menu.json")
    packages = {name.split(".")[0] for name in of_the_project(loaded)}
    assert not {"settlement", "repairs", "optimize"} & packages and "highspy" not in loaded


def test_the_simple_frontier_loads_nothing_heavy():
    loaded = loaded_by("frontier", "--n", "3", "--eps", "0.1")
    heavy = {"numpy", "highspy", "bbmenu.inputs.spec.schema"}  # typer may load pydantic itself
    assert "bbmenu.report.sketch" in loaded and not heavy & set(loaded)
