import pytest

from anchors_mgmt.register.models import Site
from inspections.events.exposures import shaken
from inspections.events.models import Thresholds
from inspections.events.telegrams import read_telegram
from tests.events.files import NOT_RECEIVED, telegram

QUAKE = {
    "宮城県": {
        **{"宮城加美町": "6-", "仙台青葉区": "5+", "仙台宮城野区": "6+", "塩竈市": "7"},
        **{"七ヶ浜町": "4", "女川町": NOT_RECEIVED, "丸森町": f"<MaxInt>3</MaxInt>{NOT_RECEIVED}"},
    },
    "福島県": {"福島伊達市": "6-", "郡山市": "5-", "福島市": "4"},
    "北海道": {"胆振伊達市": "2", "日高地方日高町": "1", "余市町": "3"},
    "東京都": {"東京府中市": "4", "東京北区": "5-", "伊豆大島町": "2", "八丈町": "1"},
    "大阪府": {"大阪堺市西区": "2", "大阪西区": "3", "大阪狭山市": "1"},
    "奈良県": {"大和郡山市": "3"},
    "広島県": {"府中町": "1"},
}


def exposures_at(address, threshold="4"):
    found = shaken(
        [Site(address=address)], read_telegram(telegram(QUAKE)), Thresholds(intensity=threshold)
    )
    return [(each.intensity, each.doubt, each.over_threshold) for each in found]


@pytest.mark.parametrize(
    ("address", "intensity"),
    [
        ("宮城県加美郡加美町字西田", "6-"),
        ("宮城加美町", "6-"),
        ("宮城県 国道347号 加美郡加美町", "6-"),
        ("宮城県 一般国道４８号（12.3kp付近）仙台市青葉区作並", "5+"),
        ("宮城県道10号 塩釜亘理線 宮城郡七ケ浜町", "4"),
        ("主要地方道 余市町赤井川線 余市町", "3"),
        ("東北自動車道 上り線 郡山市", "5-"),
        ("磐越道 郡山市", "5-"),
        ("国道49号 新潟県境付近 福島県郡山市", "5-"),
        ("新潟県との県境 郡山市", "5-"),
        ("〒９８０－００００ 仙台市 青葉区作並", "5+"),
        ("宮城県塩釜市", "7"),
        ("宮城県宮城郡七ケ浜町", "4"),
        ("北海道伊達市", "2"),
        ("福島県伊達市", "6-"),
        ("福島市飯坂町", "4"),
        ("郡山市熱海町", "5-"),
        ("大和郡山市", "3"),
        ("北海道余市郡余市町", "3"),
        ("北海道沙流郡日高町", "1"),
        ("東京都府中市", "4"),
        ("東京都北区", "5-"),
        ("東京都大島町", "2"),
        ("東京都八丈島八丈町", "1"),
        ("大阪府堺市西区", "2"),
        ("大阪府大阪市西区", "3"),
        ("大阪府大阪狭山市", "1"),
    ],
)
def test_an_address_finds_the_agencys_name_for_it(address, intensity):
    assert exposures_at(address) == [(intensity, "", intensity not in ("1", "2", "3"))]


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("宮城県仙台市", ("6+", "highest", True)),
        ("伊達市", ("6-", "highest", True)),
        ("福島県福島市～郡山市", ("5-", "highest", True)),
        ("宮城県牡鹿郡女川町", ("5-", "not_received", True)),
        ("宮城県丸森町", ("5-", "not_received", True)),
        ("宮城県仙台市太白区", ("", "not_listed", None)),
        ("宮城県栗原市", ("", "not_listed", None)),
        ("広島県府中市", ("", "not_listed", False)),
        ("宮城県栗原市 国道457号 加美町境", ("", "not_listed", None)),
        ("加美郡加美町", ("6-", "namesake", True)),
        ("日高郡日高町", ("1", "namesake", None)),
        ("西区", ("3", "namesake", None)),
        *(
            (f"奈良県大和郡山市{between}福島市飯坂町", ("4", "highest", True))
            for between in ("・", "～", " ", "及び", "－", "（")
        ),
        ("奈良県大和郡山市～生駒市", ("3", "not_listed", None)),
        ("宮城県栗原市～奈良県大和郡山市", ("3", "not_listed", None)),
        ("奈良県大和郡山市 1・2工区", ("3", "", False)),
        ("茨城県道24号 福島県郡山市", ("5-", "highest", True)),
        ("新潟県側 福島県郡山市", ("5-", "highest", True)),
        ("Route 4", ("", "not_listed", None)),
        ("", ("", "no_address", None)),
    ],
)
def test_a_doubtful_place_is_never_guessed_low(address, expected):
    assert exposures_at(address) == [expected]


def test_a_prefecture_that_felt_nothing_borrows_no_namesake():
    assert exposures_at("兵庫県多可郡加美町") == []


def test_an_intensity_not_received_may_be_over_any_threshold():
    assert exposures_at("女川町", "7") == [("5-", "not_received", True)]
    assert exposures_at("郡山市", "5+") == [("5-", "", False)]
