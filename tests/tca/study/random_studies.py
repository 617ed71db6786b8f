"""Studies drawn from the whole schema: mostly usable values, some extreme, a few nonsense."""

import math

NONSENSE = [
    math.nan,
    math.inf,
    -1,
    0,
    1e300,
    1e-300,
    10**400,
    True,
    "",
    "x",
    "1,5",
    "3 kg",
    [],
    [1],
    {},
    {"a": 1},
]


def random_study(random, nonsense=0.01, loaded=False, extreme=0.15):
    """`random` is a `random.Random`. Sizes are drawn in modules, so that most pairs can mesh."""

    def pick(*values):
        return random.choice(values)

    def between(low, high, extremes=()):
        return (
            pick(*extremes) if extremes and random.random() < extreme else random.uniform(low, high)
        )

    def table(always=(), **keys):
        """Each key that is not `always` there is left out more often than not."""
        return {
            key: random.choice(NONSENSE) if random.random() < nonsense else value
            for key, value in keys.items()
            if value is not None and (key in always or random.random() < 0.3)
        }

    def sides(low, high, extremes):
        return pick(
            between(low, high, extremes),
            {"drive": between(low, high, extremes), "coast": between(low, high)},
        )

    module, helix = between(0.5, 25, (0.01, 200)), pick(0, between(0, 40, (1e-6, 60, 80)))

    def gear(hand, internal):
        form = "cylindrical" if internal else pick("cylindrical", "convex", "convex", "concave")
        curved = form != "cylindrical"
        kind = "hob" if curved else "shaper" if internal else pick("hob", "rack", "shaper")
        path = pick("circular", "parabolic", "elliptical") if curved else None
        return table(
            ("teeth", "face_width", "helix_angle", "hand", "form", "internal", "tool", "feed_path"),
            teeth=int(between(15, 90, (3, 6, 9, 400, 5000))) + 30 * internal,
            face_width=module * between(2, 10, (0.1, 30, 200)),
            helix_angle=helix if internal or random.random() < 0.9 else between(0, 50),
            hand=hand,
            form=form,
            spherical_radius=module * between(15, 200, (3, 8, 1e6)) if curved else None,
            feed_path=path,
            feed_axis_ratio=between(0.5, 4, (0.1, 100)) if path == "elliptical" else None,
            profile_shift=between(-0.4, 0.6, (-3, -1, 1.5, 3)),
            addendum_factor=between(0.7, 1.2, (0, 0.1, 2, 3)),
            thickness_reduction=module * between(0, 0.1, (0.9,)),
            rim_thickness=module * between(2, 5, (0.05, 100)),
            fillet=None
            if curved
            else pick("generated", {"radius": module * between(0.1, 0.4, (0.01, 2))}),
            internal=internal,
            tool=table(
                ("kind",),
                kind=kind,
                pitch_radius=module * between(5, 12, (2.5, 60)) if kind == "hob" else None,
                starts=pick(1, 2, 3, 7) if kind == "hob" else None,
                hand=pick("right", "left") if kind == "hob" else None,
                teeth=int(between(12, 30, (6, 300))) if kind == "shaper" else None,
                addendum_factor=between(1.1, 1.4, (0.1, 0.8, 2, 3)),
                tip_radius_factor=pick("full", sides(0, 0.3, (0, 1))),
            ),
        )

    def case():
        return table(
            vertical_misalignment=between(-2, 2, (-30, 1e-9, 10)),
            horizontal_misalignment=between(-1, 1, (30, -1e-9, -10)),
            center_distance_error=module * between(-0.1, 0.5, (-30, -2, 1.99)),
            axial_shift=module * between(-1, 1, (-40, 6)),
        )

    internal = random.random() < 0.15
    study = {
        "pair": table(
            ("module",),
            module=module,
            pressure_angle=sides(15, 28, (5, 35, 60)),
            shaft_angle=pick(None, None, between(-3, 3)),
        ),
        "pinion": gear("right", False),
        "gear": gear("right" if internal else pick("left", "left", "left", "right"), internal),
        "case": [case(), case()],
        "contact": table(
            positions=pick(2, 7, 61, 300),
            marking_thickness=between(0.002, 0.02, (1e-5, 1)),
            flank=pick("drive", "coast"),
        ),
    }
    if loaded:
        force = study["pinion"]["face_width"] * module * between(5, 60, (1e-3, 2000))
        study["load"] = {"normal_force": force}
        study["material"] = table(
            youngs_modulus=between(7e4, 2.1e5, (500, 2e6)),
            poisson_ratio=between(0.2, 0.4, (0, 0.49)),
        )
        model = table(plane="stress", load_point="tip", teeth=pick(1, 5), rim="free")
        study["rating"] = table(application_factor=between(1, 2), fe=model)
        study["loaded"] = {"positions": 3, "refinement": 0.5}
    return study
