"""A tendon's capacities: an EHD spec, a number of standard strands, or another make's own."""

import re
from functools import lru_cache
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from calc_core.declaration import labelled, refusal
from calc_core.ehd import EHD_KEYS, EHD_ROWS
from calc_core.record import Record
from calc_core.text import Text, fold

# 0.195 MN/mm², so that A × E / L with L in metres is kN/mm.
ELASTIC_MODULUS = 0.195

# Per strand, by its diameter in mm.
STRANDS = {
    12.7: {"ultimate_kn": 183, "yield_kn": 156, "area_mm2": 98.71},
    15.2: {"ultimate_kn": 261, "yield_kn": 222, "area_mm2": 138.7},
}

_SERIES_MM = {"5": 12.7, "6": 15.2}
_MADE_OF_STRANDS = re.compile(r"(ehd|k)([56])-([1-9]\d?)(h?)")
_STRAND_COUNT = re.compile(r"[φø]?(12\.7|15\.2)(?:mm)?[x×*]([1-9]\d?)本?")

Size = Annotated[float, Field(gt=0, le=1e6, strict=True)]
Travel = Annotated[float, Field(ge=0, le=1e4, strict=True)]


class Spec(Record):
    spec: str = ""
    strand_mm: Size | None = None
    strands: Annotated[int, Field(gt=0, le=1000, strict=True)] | None = None
    ultimate_kn: Size
    yield_kn: Size
    area_mm2: Size | None = None
    perimeter_mm: Size | None = None
    min_bond_diameter_mm: Size | None = None
    free_length_packer_diameter_mm: Size | None = None
    friction_packer_diameter_mm: Size | None = None
    pullout_diameter_mm: Size | None = None
    nut_height_mm: Size | None = None
    head_height_mm: Size | None = None
    min_engagement_mm: Size | None = None
    nut_travel_down_mm: Travel | None = None
    nut_travel_up_mm: Travel | None = None
    nut_diameter_mm: Size | None = None
    plate_width_mm: Size | None = None
    plate_thickness_mm: Size | None = None
    plate_hole_mm: Size | None = None
    cap_size: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _capacities_follow_from_strands(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        size, count = values.get("strand_mm"), values.get("strands")
        if not (isinstance(size, float) and size in STRANDS and isinstance(count, int)):
            return values
        derived = {key: round(each * count, 2) for key, each in STRANDS[size].items()}
        return derived | {key: value for key, value in values.items() if value is not None}

    @model_validator(mode="after")
    def _yields_before_it_breaks(self) -> Self:
        if self.yield_kn > self.ultimate_kn:
            raise refusal(
                Text("yield_kn exceeds ultimate_kn", "降伏耐力(yield_kn)が極限耐力を超えています")
            )
        return self


EHD_SPECS = {row[0]: Spec.model_validate(dict(zip(EHD_KEYS, row, strict=True))) for row in EHD_ROWS}


@lru_cache(maxsize=1024)
def find_spec(name: str) -> Spec | None:
    """The spec that a name such as EHD5-4H, EHD6-5, K5-3H or 12.7x4 stands for."""
    key = fold(name)
    if key.upper() in EHD_SPECS:
        return EHD_SPECS[key.upper()]
    # EHD5-n is the conventional series and K5-nH is KTB's; EHD5-nH exists only as tabled.
    if (made := _MADE_OF_STRANDS.fullmatch(key)) and (made[1] == "k") == bool(made[4]):
        return _of_strands(key.upper(), _SERIES_MM[made[2]], int(made[3]))
    if counted := _STRAND_COUNT.fullmatch(key):
        return _of_strands(f"{counted[1]}x{counted[2]}", float(counted[1]), int(counted[2]))
    return None


def _of_strands(name: str, strand_mm: float, strands: int) -> Spec:
    return Spec.model_validate({"spec": name, "strand_mm": strand_mm, "strands": strands})


def _named_spec(value: object) -> object:
    if not isinstance(value, str):
        return value
    if spec := find_spec(value):
        return spec
    raise refusal(Text('Unknown spec "{name}"', "規格「{name}」は不明です").format(name=value))


SpecInput = Annotated[
    Spec,
    BeforeValidator(_named_spec, json_schema_input_type=str | Spec),
    labelled(Text("Spec", "アンカー規格")),
]
