"""How a calculation is declared: a typed input, a plain function, a result with its working."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from types import UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

from pydantic import BaseModel, Field, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails, PydanticCustomError

from calc_core.sheet import Result
from calc_core.text import Text

Model = TypeVar("Model", bound=BaseModel)

_REFUSALS_JA = {
    "missing": "入力が必要です",
    "extra_forbidden": "この計算にはない項目です",
    "finite_number": "有限の数値を入力してください",
    "float_type": "数値を入力してください",
    "int_type": "整数を入力してください",
    "bool_type": "はい・いいえ（true・false）で指定してください",
    "bool_parsing": "はい・いいえ（true・false）で指定してください",
    "string_type": "文字で入力してください",
    "string_too_long": "{max_length}文字以下にしてください",
    "date_type": "日付を入力してください",
    "date_from_datetime_parsing": "日付を入力してください",
    "list_type": "一覧（配列）で入力してください",
    "model_type": "項目名と値の組（オブジェクト）で入力してください",
    "literal_error": "次のいずれかを指定してください: {expected}",
    "greater_than": "{gt}より大きい値を入力してください",
    "greater_than_equal": "{ge}以上の値を入力してください",
    "less_than": "{lt}未満の値を入力してください",
    "less_than_equal": "{le}以下の値を入力してください",
    "too_short": "{min_length}件以上入力してください",
    "too_long": "{max_length}件以下にしてください",
    "refused": "{ja}",
}


class CalculationError(ValueError):
    """Input that a calculation refuses. `problems` holds (input name, cause) pairs."""

    def __init__(self, *problems: tuple[str, Text]) -> None:
        super().__init__(*problems)
        self.problems = problems

    def in_language(self, language: str) -> str:
        return "\n".join(f"{name}: {why.in_language(language)}" for name, why in self.problems)

    def __str__(self) -> str:
        return self.in_language("en")


def refusal(cause: Text) -> PydanticCustomError:
    """What an input's validator raises, so that the cause comes in both languages."""
    return PydanticCustomError("refused", "{en}", {"en": cause.en, "ja": cause.ja})


def labelled(
    label: Text, unit: str = "", table: Sequence[tuple[Text, float]] = (), **options: Any
) -> Any:
    """An input or output field with its name in both languages and its unit.

    `table` is a source's table of named values, which a form offers beside the field.
    """
    extra: dict[str, Any] = {"title_ja": label.ja, "unit": unit}
    if table:
        extra["table"] = [{"en": name.en, "ja": name.ja, "value": value} for name, value in table]
    return Field(title=label.en, json_schema_extra=extra, **options)


def quantity(label: Text, unit: str = "", **limits: Any) -> Any:
    """A number as input. Strict, because `true` must not pass as 1 kN."""
    return labelled(label, unit, strict=True, **limits)


def labels_of(model: type[BaseModel]) -> dict[str, tuple[Text, str]]:
    """The label and unit of each labelled field."""
    return {
        name: (Text(info.title or name, str(extra["title_ja"])), str(extra["unit"]))
        for name, declared in model.model_fields.items()
        if isinstance(extra := (info := with_label(declared)).json_schema_extra, dict)
    }


def with_label(info: FieldInfo) -> FieldInfo:
    """What holds a field's label: `SpecInput | None` keeps it inside the union."""
    is_union = get_origin(info.annotation) in (Union, UnionType)
    members = get_args(info.annotation) if is_union else ()
    notes = [note for each in members for note in getattr(each, "__metadata__", ())]
    return next((each for each in (info, *notes) if getattr(each, "json_schema_extra", None)), info)


@dataclass(frozen=True)
class Calculation:
    name: str
    title: Text
    clause: str
    function: Callable[[Any], Result]
    example: Mapping[str, Any]
    # Names for the codes among its inputs and outputs.
    words: Mapping[str, Text] = field(default_factory=dict)

    @property
    def input_type(self) -> type[BaseModel]:
        return get_type_hints(self.function)["given"]

    @property
    def result_type(self) -> type[Result]:
        return get_type_hints(self.function)["return"]

    def run(self, values: object) -> Result:
        given = validated(self.input_type, values)
        try:
            return self.function(given)
        except (ValidationError, ArithmeticError):
            cause = Text("The inputs give no finite result", "この入力では有限の結果になりません")
            raise CalculationError((self.name, cause)) from None


def validated(model: type[Model], values: object) -> Model:
    """Raises `CalculationError`, whose causes are in both languages."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        raise CalculationError(*map(_problem, error.errors())) from None


def _problem(error: ErrorDetails) -> tuple[str, Text]:
    japanese = _REFUSALS_JA.get(error["type"], "値が正しくありません")
    name = ".".join(map(str, error["loc"])) or "input"
    limits = {key: _in_japanese(value) for key, value in error.get("ctx", {}).items()}
    return name, Text(error["msg"], japanese.format(**limits))


def _in_japanese(limit: object) -> str:
    return f"{limit:.12g}" if isinstance(limit, float) else str(limit).replace("' or '", "', '")
