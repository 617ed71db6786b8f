"""The values that only a drawing's terms take: stub pitches, fitted shifts and gauge sizes."""

import re
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import PlainSerializer, PlainValidator, TypeAdapter

from tca.study.reader.quantities import Count, Length, Number, plain_text, spelling, within, word
from tca.study.reader.table import Table, key

Size = Annotated[Length, within(1e-3, 1e7, "mm")]
BallDiameter = Annotated[Length, within(1e-3, 2000, "mm")]
SpanTeeth = Annotated[Count, within(1, 2500)]
Pitch = Annotated[Number, within(0.127, 2540, "teeth per inch")]
Shift = Annotated[Number, within(-3, 3, "modules")]

_TWO_NUMBERS = re.compile(r"(\d+\.?\d*|\d+ 1/2)\s*/\s*(\d+\.?\d*)", re.ASCII)


def two_pitches(value: object) -> tuple[float, float] | None:
    """The numbers of a pitch that is written like "4/5"."""
    found = _TWO_NUMBERS.fullmatch(plain_text(value)) if isinstance(value, str) else None
    return (float(found[1].replace(" 1/2", ".5")), float(found[2])) if found else None


def _stub_pitch(text: str) -> str | None:
    """Coarse pitches such as 1/2 and 3/4 are fractions, and so is 5/2."""
    pitches = two_pitches(text)
    if pitches is None or pitches[0] <= 1 or pitches[0] >= pitches[1] or pitches == (3, 4):
        return None
    if pitches[0] > 2540 or pitches[1] > 4 * pitches[0]:
        raise ValueError(
            "a stub pitch is two diametral pitches, the second at most 4 times the first, as in "
            '"4/5". Write a fraction as a decimal.'
        )
    return f"{pitches[0]:.10g}/{pitches[1]:.10g}"


def _fit(text: str) -> str | None:
    return word(text, "fit") if spelling(text).isalpha() else None


def _number_or(number: Any, special: Callable[[str], str | None]) -> tuple[Any, ...]:
    """Annotations for a key that takes a number, or the text that `special` knows."""
    adapter = cache(lambda: TypeAdapter(number))

    def read(value: object) -> object:
        return (isinstance(value, str) and special(value)) or adapter().validate_python(value)

    return PlainValidator(read), PlainSerializer(lambda value: value), number


DiametralPitch = Annotated[float | str, *_number_or(Pitch, _stub_pitch)]
ProfileShift = Annotated[float | Literal["fit"], *_number_or(Shift, _fit)]


class SpanTable(Table):
    teeth: SpanTeeth = key("How many teeth the anvils span; on a ring, how many spaces")
    length: Size = key("Between the anvils")


class BallsTable(Table):
    diameter: BallDiameter = key("Of each ball or pin")
    size: Size = key("Over them; on a ring, between them")


class PinsTable(BallsTable):
    count: Annotated[Count, within(2, 3)] | None = key(
        "Of pins. It matters on a helical gear with odd teeth, where two read less than three",
        None,
        otherwise="3 there, as DIN 3960's size",
    )


class InspectionTable(Table):
    span_teeth: SpanTeeth | None = key(
        "How many teeth the reported span is over", None, otherwise="those of span, or chosen"
    )
    ball_diameter: BallDiameter | None = key(
        "Of the balls and pins of the reported sizes", None, otherwise="as given, or chosen"
    )
    accuracy_class: Annotated[Count, within(1, 11)] | None = key(
        "Of ISO 1328-1, whose tolerances the gear data list. Safety factors do not read it",
        None,
        otherwise="capacity.accuracy_class",
    )
