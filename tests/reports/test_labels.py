"""Labels in a chart neither cover each other nor leave its frame."""

import re
from itertools import combinations

import numpy as np

from reports.drawing.charts import Axis, Chart, Curve
from reports.drawing.svg import WIDTH, text_width


def labels_of(x, y, names):
    """Each label's words, with its left, right and baseline."""
    svg = str(Chart("", Axis("x"), Axis("y"), [Curve(x, y, labels=names)]).svg)
    pattern = r'<text x="([\d.]+)" y="([\d.]+)" text-anchor="(\w+)"[^>]*>(case[^<]*)<'
    found = {}
    for across, down, anchor, words in re.findall(pattern, svg):
        left = float(across) - text_width(words) * (anchor == "end")
        found[words] = left, left + text_width(words), float(down)
    return found


def test_points_that_coincide_share_a_label():
    names = ["case a", "case b", "case " + "c" * 99]
    first, second = labels_of([0, 0, 1], [0, 0, 1], names)
    assert first == "case a, case b" and second.endswith("c…")
    assert list(labels_of([0] * 9, [0] * 9, ["case a"] * 9)) == ["case a and 8 more"]


def test_a_crowd_is_labelled_without_overlap():
    x, y = np.random.default_rng(0).normal(size=(2, 40))
    found = labels_of(x, y, [f"case number {n}" for n in range(40)]).values()
    assert len(found) > 10 and all(0 < left < right < WIDTH for left, right, _ in found)
    for a, b in combinations(found, 2):
        assert a[1] <= b[0] or b[1] <= a[0] or abs(a[2] - b[2]) > 11.8
