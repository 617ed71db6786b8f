"""What optimising root stress gains, and the processor time that it takes on one thread."""

import time
from pathlib import Path

import tca
from tca.optimizers import optimize

EXAMPLES = Path(tca.__file__).parent / "examples"
VAGHELA = tca.load_study(EXAMPLES / "optimize-root.toml")
RACK = VAGHELA.changed({"pinion.fillet": None, "gear.fillet": None})
ANGLE, FILLET = "drive_pressure_angle", "fillet"
RING = {"gear.internal": True, "gear.addendum_factor": 0.7}


def pair(pinion: int, gear: int, *vary: str, **more: object) -> tca.Study:
    keys = {"pinion.teeth": pinion, "gear.teeth": gear, "optimize.vary": vary}
    return RACK.changed(keys | more)


STUDIES = {
    "Vaghela's 25/25, 1.2 mm fillet: angle and fillet": VAGHELA,
    "25/25: angle": pair(25, 25, ANGLE),
    "22/47: angle and fillet": pair(22, 47, ANGLE, FILLET),
    **{
        f"{pinion}/{gear}: fillet": pair(pinion, gear, FILLET)
        for pinion, gear in ((18, 18), (20, 40), (25, 25), (20, 100), (40, 40), (60, 100))
    },
    "25 in a ring of 60: fillet": pair(25, 60, FILLET, **RING),
}


def main() -> None:
    print(
        "| Teeth: what varies | Drive angle | Pinion tension | Gear tension | Pinion compression "
        "| Time |\n|---|--:|--:|--:|--:|--:|"
    )
    for name, study in STUDIES.items():
        start = time.process_time()
        optimum = optimize(study)[1].summary["optimum"]
        seconds = time.process_time() - start
        changes = [
            optimum[member][f"{key}_after_mpa"] / optimum[member][f"{key}_before_mpa"] - 1
            for member, key in (
                ("pinion", "stress"),
                ("gear", "stress"),
                ("pinion", "compressive_stress"),
            )
        ]
        angle = optimum.get("drive_pressure_angle_deg", 20)
        cells = " | ".join(f"{100 * change:+.1f} %" for change in changes)
        print(f"| {name} | {angle:.2f} | {cells} | {seconds:.0f} s |", flush=True)


if __name__ == "__main__":
    main()
