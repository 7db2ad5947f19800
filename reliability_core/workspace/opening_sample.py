"""The sample that the page opens on: an export, with a plan and costs filled in."""

from reliability_core import ReadOptions
from reliability_core.workspace.view import View

KEY = "simulated-tracker"
VIEW = View.model_validate(
    {
        "reading": ReadOptions.model_validate(
            {"filters": [{"column": "Affects Version/s", "values": ["4.2"]}]}
        ),
        "settings": {
            "planned": "2026-06-12",
            "criteria": [
                {"at_most": 3, "column": "Priority", "values": ["Highest", "High"]},
                {"at_most": 20},
            ],
            "cost_model": "life-cycle",
            "costs": {"testing": 900, "fix_in_test": 400, "fix_in_field": 4000, "life": 730},
        },
    }
)
