import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture
def examples(tmp_path, monkeypatch):
    """Works in an empty directory, beside a copy of the examples."""
    monkeypatch.chdir(tmp_path)
    return Path(shutil.copytree(ROOT / "examples", "examples"))


@pytest.fixture
def expenses(examples):
    """The policy, and its tables."""
    folder = examples / "expenses"
    return folder / "policy.lp", {path.stem: path for path in folder.glob("*.csv")}
