from pydantic import BaseModel, ConfigDict, field_validator


class Record(BaseModel):
    """Refuses unknown keys and non-finite numbers, in inputs and results alike."""

    model_config = ConfigDict(allow_inf_nan=False, extra="forbid", frozen=True, defer_build=True)

    @field_validator("*", mode="before")
    @classmethod
    def _whole_numbers(cls, value: object) -> object:
        """A count may come as 8.0 from a spreadsheet; a float field takes the int back."""
        if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
            return int(value)
        return value
