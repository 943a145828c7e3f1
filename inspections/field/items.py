"""What a phone sends. Queues outlive releases: a format is added to, and never taken away."""

from datetime import date
from typing import Annotated, Any, Literal
from uuid import UUID

from django.utils.translation import gettext as _
from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError

from anchors_mgmt.refusal import Refusal
from inspections.raw_readings import RawReadings

# In place of an anchor's id.
SLOPE = 0

Number = Annotated[int, Field(ge=0, lt=2**63)]
Share = Annotated[float, Field(ge=0, le=1)]
Words = Annotated[str, Field(pattern=r"^[^\x00]*$")]


class _Strict(BaseModel):
    # A key that this release does not know is refused, and so stays on the phone.
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Details(_Strict):
    inspected_on: date
    kind: Words = "periodic"
    weather: Words = ""
    temperature_c: float | None = None


class VisitHeader(_Strict):
    id: UUID
    site: Number
    details: Details


class Seen(_Strict):
    part: Words = ""
    state: Words = ""
    hue: float | None = None
    size_mm: float | None = None
    note: Words = ""


class Reading(_Strict):
    load_kn: float
    displacement_mm: float


class Tested(_Strict):
    kind: Words = "liftoff"
    grip: Words = ""
    readings: list[Reading] | None = None
    # In place of `readings`.
    raw: RawReadings | None = None
    outcome: Words | None = None
    liftoff_force_kn: float | None = None
    highest_load_kn: float | None = None


class SeenOfSlope(_Strict):
    id: UUID
    number: Words = ""
    element: Words = ""
    state: Words
    size_mm: float | None = None
    length_m: float | None = None
    row: Number | None = None
    column: Number | None = None
    place: Words = ""
    note: Words = ""


class _Item(_Strict):
    format: Literal[1]
    id: UUID
    sequence: Number
    member: Number
    visit: VisitHeader


class FindingsItem(_Item):
    """All that the visit has now seen on the anchor. Undoing sends what was there before."""

    kind: Literal["findings"]
    anchor: Number
    content: list[Seen]


class TestsItem(_Item):
    kind: Literal["tests"]
    anchor: Number
    content: list[Tested]


class SlopeItem(_Item):
    """All that the visit has now seen of the slope itself."""

    kind: Literal["slope"]
    anchor: Number = SLOPE
    content: list[SeenOfSlope]


class PhotoItem(_Item):
    kind: Literal["photo"]
    anchor: Number
    name: Annotated[Words, Field(max_length=255)]
    part: Words = ""
    state: Words = ""
    # For a photo of the slope: the id of what it shows.
    finding: UUID | None = None


class PhotoRemoval(_Item):
    kind: Literal["photo_removal"]
    anchor: Number
    photo: UUID


class Mark(_Strict):
    shape: Literal["circle", "arrow"]
    start: tuple[Share, Share]
    end: tuple[Share, Share]


class PhotoDetails(_Item):
    """All that the inspector has added to a photo. It may arrive before the photo does."""

    kind: Literal["photo_details"]
    anchor: Number
    photo: UUID
    caption: Annotated[Words, Field(max_length=200)] = ""
    mark: Mark | None = None


class VisitItem(_Item):
    kind: Literal["details", "submit"]


Item = FindingsItem | TestsItem | SlopeItem | PhotoItem | PhotoRemoval | PhotoDetails | VisitItem
_ITEM: TypeAdapter[Any] = TypeAdapter(Annotated[Item, Field(discriminator="kind")])


def read_item(text: str) -> Item:
    try:
        return _ITEM.validate_json(text)
    except ValidationError as error:
        keys = dict.fromkeys(".".join(map(str, each["loc"][1:])) for each in error.errors())
        message = _("The server cannot read this record (%(keys)s). It may need an update.")
        raise Refusal(message % {"keys": ", ".join(filter(None, keys)) or "JSON"}) from None
