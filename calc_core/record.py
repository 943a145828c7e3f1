from pydantic import BaseModel, ConfigDict


class Record(BaseModel):
    """Refuses unknown keys and non-finite numbers, in inputs and results alike."""

    model_config = ConfigDict(allow_inf_nan=False, extra="forbid", frozen=True)
