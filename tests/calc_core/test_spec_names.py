import pytest

from calc_core.heads import HEADS, find_head
from calc_core.specs import find_spec

# A 12.7 mm strand holds 183 and 156 kN, a 15.2 mm one 261 and 222 kN.
NAMES = {
    (
        732,
        624,
    ): "K5-4|E5-4|S5-4|ＶＳＬ　Ｅ５－４|KTB K5-4H|SHS永久アンカー S5-4|E5-4(VSL)|KJS EHD5-4H",
    (1281, 1092): "7×φ12.7|φ12.7×7本|7-φ12.7|7S12.7|7Φ12.7|7本×12.7mm|PC鋼より線 φ12.7 7本|7S12.7B",
    (783, 666): "E6-3|3S15.2|SEEE F80MA|φ15.2-3",
    (261, 222): "F20MA",
    (1827, 1554): "F190MA",
}
UNKNOWN = (
    "SEEE|VSL|SFL-3|F50TA|F100UA|F60MA|φ32 PC鋼棒|φ12.7|5-4|E7-4|E5-4H|EHD5-13H|7S12.4|1S21.8"
    "|7S15.2A|SWPR7A 7S15.2|高強度 7S15.2|CFCC 7×φ15.2|φ12.7 7本より線|7本より12.7mm|1×7 12.7"
    "|K5-4/K5-5|K5-3～5"
)


@pytest.mark.parametrize("capacities", NAMES)
def test_a_count_of_strands_is_read_as_owners_write_it(capacities):
    for name in NAMES[capacities].split("|"):
        spec = find_spec(name)
        assert (spec.ultimate_kn, spec.yield_kn) == capacities, name


def test_a_name_that_leaves_the_steel_in_doubt_gets_no_capacity():
    assert [name for name in UNKNOWN.split("|") if find_spec(name)] == []


def test_the_makers_name_is_kept():
    assert [find_spec(name).spec for name in ("VSL E5-4", "e5-4")] == ["VSL E5-4", "E5-4"]


def test_old_caps_are_known_but_are_no_choice_for_new_work():
    heads = [find_head(name) for name in ("頭部コンクリート", "鋼製キャップ", "Oil cap")]
    assert [(head.greased, head.needs_cap_off) for head in heads] == [
        (False, True),
        (True, True),
        (True, True),
    ]
    assert not any(head.code in HEADS for head in heads)
