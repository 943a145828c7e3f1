import pytest

from inspections.exchange.shapes.fields import Field
from inspections.exchange.shapes.legends import legend_of
from inspections.exchange.shapes.marks import Marks


@pytest.mark.parametrize("mark", "□■◐▷♦")
@pytest.mark.parametrize("sign", [" ", "："])
def test_any_shape_is_a_mark_of_its_own(mark, sign):
    meanings = {"○": "異常なし", mark: "飛び出し", "▲": "キャップ破損"}
    legend = legend_of([(1, ["凡例", *(f"{key}{sign}{words}" for key, words in meanings.items())])])
    assert legend == meanings
    assert Marks(legend, "").words(Field(["点検結果"], 0, list), "", mark) == "飛び出し"


def test_boxes_to_tick_are_no_legend():
    assert legend_of([(1, ["キャップ", "□異常なし ■破損 ■錆"])]) == {}
