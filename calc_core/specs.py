"""A tendon's capacities: an EHD spec, a number of standard strands, or another make's own."""

from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from calc_core.declaration import CalculationError, labelled, refusal
from calc_core.ehd import EHD_KEYS, EHD_ROWS
from calc_core.record import Record
from calc_core.spec_names import strands_in, usual_spelling, without_maker
from calc_core.text import Text

# 0.195 MN/mm², so that A × E / L with L in metres is kN/mm.
ELASTIC_MODULUS = 0.195

# Per strand, by its diameter in mm.
STRANDS = {
    12.7: {"ultimate_kn": 183, "yield_kn": 156, "area_mm2": 98.71},
    15.2: {"ultimate_kn": 261, "yield_kn": 222, "area_mm2": 138.7},
}

# The three columns of KJS table 4.1.5. A spec that names none counts as the first.
BondType = Literal["ecf_strand", "plain_strand", "compression"]
BOND_TYPES = {
    "ecf_strand": Text("Tension type, sand-coated ECF strand", "引張型（珪砂付着ECFテンドン）"),
    "plain_strand": Text("Tension type, plain strand", "引張型（普通PC鋼より線）"),
    "compression": Text("Compression type", "圧縮型・分散型"),
}

Size = Annotated[float, Field(gt=0, le=1e6, strict=True)]
Count = Annotated[int, Field(gt=0, le=1000, strict=True)]
Travel = Annotated[float, Field(ge=0, le=1e4, strict=True)]


class Spec(Record):
    spec: Annotated[str, labelled(Text("Spec name", "規格名"))] = ""
    strand_mm: Annotated[Size | None, labelled(Text("Strand diameter", "鋼より線径"), "mm")] = None
    strands: Annotated[Count | None, labelled(Text("Strands", "鋼より線本数"))] = None
    ultimate_kn: Annotated[Size, labelled(Text("Ultimate capacity", "極限耐力"), "kN")]
    yield_kn: Annotated[Size, labelled(Text("Yield capacity", "降伏耐力"), "kN")]
    area_mm2: Annotated[Size | None, labelled(Text("Steel area", "鋼材断面積"), "mm²")] = None
    perimeter_mm: Annotated[Size | None, labelled(Text("Perimeter", "見掛け周長"), "mm")] = None
    bond_type: Annotated[BondType | None, labelled(Text("Bond type", "アンカー体型式"))] = None
    restraint_length_m: Annotated[
        Size | None, labelled(Text("Restraint length", "拘束具付着長"), "m")
    ] = None
    min_bond_diameter_mm: Annotated[
        Size | None, labelled(Text("Least bond diameter", "最小アンカー体径"), "mm")
    ] = None
    free_length_packer_diameter_mm: Annotated[
        Size | None, labelled(Text("Hole, free-length packer", "削孔径（自由長部パッカー）"), "mm")
    ] = None
    friction_packer_diameter_mm: Annotated[
        Size | None, labelled(Text("Hole, friction packer", "削孔径（フリクションパッカー）"), "mm")
    ] = None
    pullout_diameter_mm: Annotated[
        Size | None, labelled(Text("Hole, pull-out test", "削孔径（引抜き試験）"), "mm")
    ] = None
    nut_height_mm: Annotated[Size | None, labelled(Text("Nut height", "ナット高さ"), "mm")] = None
    head_height_mm: Annotated[
        Size | None, labelled(Text("Head height", "アンカーヘッド高さ"), "mm")
    ] = None
    min_engagement_mm: Annotated[
        Size | None, labelled(Text("Least thread engagement", "最小ねじ掛かり長"), "mm")
    ] = None
    nut_travel_down_mm: Annotated[
        Travel | None, labelled(Text("Nut travel, down", "ナット調整長（減）"), "mm")
    ] = None
    nut_travel_up_mm: Annotated[
        Travel | None, labelled(Text("Nut travel, up", "ナット調整長（増）"), "mm")
    ] = None
    nut_diameter_mm: Annotated[Size | None, labelled(Text("Nut diameter", "ナット径"), "mm")] = None
    plate_width_mm: Annotated[Size | None, labelled(Text("Plate width", "支圧板幅"), "mm")] = None
    plate_thickness_mm: Annotated[
        Size | None, labelled(Text("Plate thickness", "支圧板厚"), "mm")
    ] = None
    plate_hole_mm: Annotated[Size | None, labelled(Text("Plate hole", "支圧板孔径"), "mm")] = None
    cap_size: Annotated[str | None, labelled(Text("Cap size", "キャップサイズ"))] = None

    @model_validator(mode="before")
    @classmethod
    def _capacities_follow_from_strands(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        size, count = values.get("strand_mm"), values.get("strands")
        if not (isinstance(size, float) and size in STRANDS and isinstance(count, int | float)):
            return values
        derived = {key: round(each * count, 2) for key, each in STRANDS[size].items()}
        return derived | {key: value for key, value in values.items() if value is not None}

    @model_validator(mode="after")
    def _yields_before_it_breaks(self) -> Self:
        if self.yield_kn > self.ultimate_kn:
            raise refusal(
                Text(
                    "The yield capacity (yield_kn) exceeds the ultimate",
                    "降伏耐力(yield_kn)が極限耐力を超えています",
                )
            )
        return self

    @model_validator(mode="after")
    def _only_compression_has_a_restraint(self) -> Self:
        if self.restraint_length_m is not None and self.bond_type != "compression":
            raise refusal(
                Text(
                    "Only a compression type (bond_type) has a restraint length",
                    "拘束具付着長は、アンカー体型式(bond_type)が圧縮型の場合にのみ入力できます",
                )
            )
        return self


EHD_SPECS = {row[0]: Spec.model_validate(dict(zip(EHD_KEYS, row, strict=True))) for row in EHD_ROWS}


def _of_strands(name: str, strand_mm: float, strands: int) -> Spec:
    return Spec.model_validate({"spec": name, "strand_mm": strand_mm, "strands": strands})


# SEEE's M series has the capacities of so many 15.2 mm strands.
SEEE_SPECS = {
    name: _of_strands(name, 15.2, strands)
    for strands, name in enumerate(
        ("F20MA", "F50MA", "F80MA", "F100MA", "F130MA", "F160MA", "F190MA"), start=1
    )
}
_TABLED = EHD_SPECS | SEEE_SPECS


@lru_cache(maxsize=1024)
def find_spec(name: str) -> Spec | None:
    """The spec that a name such as EHD5-4H, F50MA, VSL E5-4 or 7×φ12.7 stands for."""
    key = without_maker(name)
    if tabled := _TABLED.get(key.upper()):
        return tabled
    counted = strands_in(key)
    return _of_strands(usual_spelling(name), *counted) if counted else None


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


def steel_area(spec: Spec) -> float:
    if spec.area_mm2 is None:
        cause = Text("The spec needs its steel area", "規格の鋼材断面積が必要です")
        raise CalculationError(("spec.area_mm2", cause))
    return spec.area_mm2


def axial_stiffness(spec: Spec) -> float:
    """A × E, which divided by a length in metres is kN/mm."""
    return steel_area(spec) * ELASTIC_MODULUS
