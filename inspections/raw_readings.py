"""A test as its gauges showed it, with a copy of the jack's calibration. A phone sends this too."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from statistics import fmean
from typing import Annotated, Any, Self

from django.utils.translation import gettext as _
from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, model_validator

from anchors_mgmt.ui.filters import number
from calc_core.maintenance import jack_gauges

# Well above any hydraulic jack, and below most loads and areas typed in the wrong unit.
MOST_PRESSURE_MPA = 250
MOST_RAM_AREA_CM2 = 5000

Number = Annotated[float, Field(strict=True)]
Pressure = Annotated[Number, Field(ge=0, le=MOST_PRESSURE_MPA)]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    def as_stored(self) -> dict[str, Any]:
        return self.model_dump(exclude_none=True)


class CalibrationRow(_Strict):
    pressure_mpa: Pressure
    load_kn: Annotated[Number, Field(ge=0)]


class Calibration(_Strict):
    """A jack as it was on the day. Where it has both, the table counts and not the area."""

    name: Annotated[str, Field(max_length=100, pattern=r"^[^\x00]*$")]
    ram_area_cm2: Annotated[Number, Field(gt=0, le=MOST_RAM_AREA_CM2)] | None = None
    calibration: Annotated[list[CalibrationRow], Field(max_length=200)] = []
    calibrated_on: Annotated[date, PlainSerializer(date.isoformat)] | None = None

    @model_validator(mode="after")
    def _converts(self) -> Self:
        rises = all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(self.table))
        if not rises or len(self.table) == 1 or not (self.table or self.ram_area_cm2):
            raise ValueError("needs a ram area, or a table of two or more rising rows")
        return self

    @property
    def table(self) -> jack_gauges.CalibrationTable:
        return [(row.pressure_mpa, row.load_kn) for row in self.calibration]

    def load_at(self, pressure_mpa: float) -> float:
        if self.ram_area_cm2 and not self.calibration:
            return jack_gauges.load_on_ram(pressure_mpa, self.ram_area_cm2)
        return jack_gauges.load_from_table(pressure_mpa, self.table)

    def age_warning(self, day: date) -> str:
        if self.calibrated_on is None:
            return _("This jack has no calibration date.")
        year, *rest = self.calibrated_on.timetuple()[:3]
        if day.timetuple()[:3] <= (year + 1, *rest):
            return ""
        return _("The calibration of %(day)s is over a year old.") % {"day": self.calibrated_on}


class RawReading(_Strict):
    load_kn: Number | None = None
    pressure_mpa: Pressure | None = None
    displacement_mm: Number
    second_gauge_mm: Number | None = None
    # Since the hold at this load began.
    held_s: Annotated[int, Field(ge=0, le=10**7)] | None = None


class RawReadings(_Strict):
    jack: Calibration | None = None
    readings: Annotated[list[RawReading], Field(min_length=1)]

    @model_validator(mode="after")
    def _are_alike(self) -> Self:
        shapes = {frozenset(row.as_stored()) - {"held_s"} for row in self.readings}
        first = self.readings[0]
        if len(shapes) > 1 or (first.load_kn is None) == (first.pressure_mpa is None):
            raise ValueError("every reading needs the same keys, with a load or a pressure")
        if self.is_in_mpa and self.jack is None:
            raise ValueError("a pressure needs a jack")
        return self

    @property
    def is_in_mpa(self) -> bool:
        return self.readings[0].pressure_mpa is not None

    @property
    def has_two_gauges(self) -> bool:
        return self.readings[0].second_gauge_mm is not None

    def _column(self, name: str) -> list[float]:
        return [value for row in self.readings if (value := getattr(row, name)) is not None]

    def _gauges(self) -> list[list[float]]:
        return [self._column("displacement_mm"), self._column("second_gauge_mm")]

    def converted(self) -> list[dict[str, float]]:
        """As `ForceTest.readings`."""
        loads, moves = self._column("load_kn"), self._column("displacement_mm")
        if self.jack and self.is_in_mpa:
            loads = [self.jack.load_at(pressure) for pressure in self._column("pressure_mpa")]
        if self.has_two_gauges:
            travels = [jack_gauges.travel_of(loads, gauge) for gauge in self._gauges()]
            moves = [round(fmean(pair), 4) for pair in zip(*travels, strict=True)]
        elif jack_gauges.falls_throughout(loads, moves):
            moves = [round(move, 4) for move in jack_gauges.travel_of(loads, moves)]
        return [
            {"load_kn": load, "displacement_mm": move}
            for load, move in zip(loads, moves, strict=True)
        ]

    @property
    def leaves_the_table(self) -> bool:
        table = self.jack.table if self.jack else []
        return bool(table) and any(
            jack_gauges.is_outside_table(pressure, table)
            for pressure in self._column("pressure_mpa")
        )

    @property
    def has_a_stuck_gauge(self) -> bool:
        return self.has_two_gauges and jack_gauges.stuck_gauge(self._gauges()) is not None

    def warnings(self) -> Iterator[str]:
        if self.jack and self.leaves_the_table:
            table = self.jack.table
            yield _(
                "The jack's table covers %(low)s to %(high)s MPa. "
                "Loads outside that are extrapolated."
            ) % {"low": number(table[0][0]), "high": number(table[-1][0])}
        if self.has_a_stuck_gauge:
            yield _("One gauge moved far less than the other. Check that it is not stuck.")
