"""The page on models stays true."""

import re

import pytest

from reliability_core.data import FailureData
from reliability_core.fitting import fit
from reliability_core.models import CATALOGUE
from tests.support import reference

PAGE = (reference.ROOT / "docs" / "models.md").read_text(encoding="utf-8")


def test_every_model_is_listed():
    assert [name for name in CATALOGUE if f"`{name}`" not in PAGE] == []


def test_the_example_declares_a_model_that_can_be_fitted():
    names = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], names)
    # 120 t / (1 + t) passes through 60, 80, 90, 96 and 100.
    result = fit(names["HYPERBOLIC"], FailureData.from_counts([60, 20, 10, 6, 4]))
    assert result.parameters == pytest.approx({"a": 120, "b": 1}, rel=1e-6)
    assert fit(names["HYPERBOLIC"], FailureData.from_counts([3, 4, 5])).status == "limit"
