"""The Harris map: transmission error over the mesh cycle at each torque (Harris 1958).

A map is the arrays `torque_nm`, `pinion_angle_deg` and `transmission_error_um`.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from hobbing.numerics.points import Array
from reports.colors import MUTED, VIRIDIS, blend
from reports.drawing.charts import Axis, Chart, Curve, series
from reports.drawing.svg import WIDTH
from reports.words import short

HARRIS_NOTE = (
    "More torque sets the gear further behind, along the line of action. The flattest curve is the "
    "torque at which the pair runs most quietly; tip relief moves it."
)
HEIGHT = 300


def harris_chart(title: str, harris: Mapping[str, Array], through: Sequence[float] = ()) -> Chart:
    """Maps that are given the same `through`, values on the error's axis, can be compared."""
    torques, angles = harris["torque_nm"], harris["pinion_angle_deg"]
    colors = MUTED, *blend(VIRIDIS, np.linspace(0.75, 0, len(torques) - 1))
    twice = np.append(angles[:-1] - angles[-1], angles)
    curves = [
        Curve(twice, np.append(error[:-1], error), f"{short(torque)} N m", color)
        for torque, error, color in zip(
            torques, harris["transmission_error_um"], colors, strict=True
        )
    ]
    x, y = Axis("Pinion angle (°)"), Axis("Gear’s lead (µm)", through=through)
    return Chart(title, x, y, curves, size=(WIDTH, HEIGHT))


def swing_chart(maps: Mapping[str, Mapping[str, Array]]) -> Chart:
    """Peak to peak error over torque: a curve for each named map."""
    swings = {name: np.ptp(each["transmission_error_um"], axis=1) for name, each in maps.items()}
    curves = [
        Curve(maps[name]["torque_nm"], swing, name, *series(k), marker="circle")
        for k, (name, swing) in enumerate(swings.items())
    ]
    x, y = Axis("Torque on the pinion (N m)"), Axis("Transmission error (µm)", through=[0])
    return Chart("Peak to peak, by torque", x, y, curves, size=(WIDTH, HEIGHT))
