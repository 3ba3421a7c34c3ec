"""The items of a repair list. A combined flaw is one item, and is cut out whole."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from checker_welds.columns import Floats, Indices

# The most urgent first.
ACTIONS = {"fail": "repair", "not_assessed": "undecided", "waived": "waived"}
STATES = {
    "fail": "to repair",
    "not_assessed": "undecided",
    "waived": "waived",
    "overruled": "accepted by the second tier",
    "pass": "within the limits",
}


def open_items(verdicts: NDArray[Any], start: Floats, combined_with: NDArray[Any], weld: Indices) -> list[list[int]]:
    """The flaws of each item that is not accepted, the most urgent first; and so too the items of each weld."""
    urgency = np.full(len(verdicts), len(ACTIONS))
    for number, verdict in enumerate(ACTIONS):
        urgency[verdicts == verdict] = number
    order = np.lexsort((start, urgency))
    order = order[(urgency[order] < len(ACTIONS)) | combined_with[order].astype(bool)]
    items: dict[object, list[int]] = {}
    for flaw, own, names in zip(order.tolist(), weld[order].tolist(), combined_with[order].tolist(), strict=True):
        items.setdefault((own, names) if names else flaw, []).append(flaw)
    return [flaws for flaws in items.values() if urgency[flaws[0]] < len(ACTIONS)]
