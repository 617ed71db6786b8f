"""A moulded wheel as a Klingelnberg machine measured it: every twelfth point of one right flank.

The figures are from tkuhn39/semesterthesis (MIT), commit c554a09, wheel 97340, in um of more metal.
"""

import numpy as np

import tca
from tests.tca.design.test_traces import lead, listed

PROFILE = """
-2.9 -1.7 -2.7 -2.7 -1.4 -1.3 -1.9 -4.5 -2.6 -0.8 -0.1 -0.3 -0.6 -0.3 -0.3 -1.2 -1.0 -0.4 1.1 0.7
1.2 1.5 1.5 1.5 2.1 2.3 2.8 2.2 3.7 4.3 4.2 4.7 5.6 6.0 5.7 6.2 5.9 6.0 -2.1 -18.0
"""
LEAD = """
29.0 27.0 25.1 24.1 22.5 20.1 19.6 19.2 17.8 15.5 13.0 11.7 10.6 10.4 10.2 7.3 5.6 4.6 3.2 1.3 0.6
0.6 -0.4 -1.4 -1.9 -2.2 -4.3 -5.2 -5.9 -6.8 -7.5 -7.5 -7.4 -8.3 -9.0 -8.6 -6.7 -5.9 -6.1
"""


def test_contact_lies_at_the_end_where_the_lead_trace_has_most_metal():
    ends = np.sqrt((np.array([50.156, 54.2]) / 2) ** 2 - (26 * np.cos(np.radians(20))) ** 2)
    rolls, z = np.linspace(*ends, 480)[::12], np.linspace(-7.5, 7.5, 480)[12::12]
    traces = {
        "profile_trace": listed("roll length,stock (um)", rolls, map(float, PROFILE.split())),
        "lead_trace": lead(map(float, LEAD.split()), z),
    }
    pinion = {"teeth": 51, "face_width": 17, "profile_shift": 0.203, "tip_diameter": 52.883}
    wheel = {"teeth": 52, "face_width": 15, "tip_diameter": 54.022}
    study = tca.Study(
        pair={"module": 1, "backlash": 0.2},
        pinion=pinion,
        gear=wheel | {"modifications": {"drive": traces}},
    )
    results = tca.run(study)
    case = results.summary["cases"][0]
    assert "gear_face_low" in case["edges"]
    assert case["pattern_center_mm"] < -6
    assert np.isnan(results.arrays["gear/tooth/drive/profile_trace/used_um"]).sum() == 2
