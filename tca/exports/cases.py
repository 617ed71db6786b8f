"""The case that `--case` names."""

from hobbing.errors import InputError
from tca.study.root import Study


def case_index(study: Study, case: str) -> int:
    names = study.case_names
    if case not in names:
        listed = ", ".join(f'"{name}"' for name in names)
        raise InputError(f'--case "{case}": the study has no such case. Use one of {listed}.')
    return names.index(case)
