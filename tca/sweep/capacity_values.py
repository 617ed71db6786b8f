"""Safety factors and lubrication for the rows of a sweep."""

from reports.records.tables import column_values
from tca.design import Design
from tca.sweep.values import Values


def standard(design: Design) -> Values:
    from tca.stages.capacity_inputs import inputs_of
    from tca.stages.capacity_standard import by_the_standard

    return column_values(by_the_standard(design, inputs_of(design)).record, "capacity.")
