"""Picking a site or a date out of a title or a sheet's name. In doubt there is none."""

import re

_PLACE = "のり面|ノリ面|法面|斜面|地区|地すべり|地滑り|擁壁|よう壁|切土|盛土|坑口"
_PLACE += "|トンネル|ダム| slope| wall"
_DOCUMENT = (
    "グラウンド|アンカー|台帳|一覧|諸元|点検|調査|試験|測定|計測|観測|荷重|リフトオフ|健全|管理|結果|記録|報告"
    "|残存|頭部|外観|変状|定期|工事|業務|様式|シート|anchor|ledger|inspection|list|lift"
)
_YEAR = r"(?:(?:令和|平成|昭和|[RHS]) ?(?:\d\d?|元)|(?:19|20)\d\d)"
_DATE = re.compile(rf"(?<![A-Za-z0-9]){_YEAR}(?:[-/.年_]\d\d?[-/.月_]\d\d?日?|\d{{4}})(?!\d)")
_LEADING = re.compile(rf"^[■□●○◆◇](?![○●□])|^{_YEAR}(?:年度?|(?=[ _]))|^\d+[._ ](?!\d)")
_SITE = re.compile(
    rf".+(?:{_PLACE})(?: ?[A-Z0-9]{{1,2}}|[(（][^()（）0-9]{{1,6}}[)）])?", re.IGNORECASE
)
_NO_NAME = re.compile(
    rf"(?:{_PLACE}|全|各|対象|点検|調査|管理|アンカー|道路|その他|の|[ ・])+", re.IGNORECASE
)
_BETWEEN = re.compile(rf"(?:{_DOCUMENT})(?!{_PLACE})", re.IGNORECASE)
_TRAILING = re.compile(rf"[ _]{_YEAR}(?:年度?)?$")
_OF_A_VISIT = re.compile("点検|調査|試験|測定|実施|inspect|survey|test", re.IGNORECASE)
_OF_THE_PAPER = re.compile(
    "作成|現在|出力|印刷|更新|提出|予定|次回|前回|施工|改訂|[~〜]|print|next|as of"
)


def site_in_title(text: str) -> str | None:
    """桜沢のり面 in 令和5年度 桜沢のり面 アンカー台帳, or in 点検結果（桜沢のり面）."""
    text = re.sub("[(（]単位:[^)）]*[)）]", "", text)
    if re.search("[:。※]", text):
        return None
    text = _LEADING.sub("", _DATE.sub("", text)).strip()
    parts = [_unwrapped(part) for part in _BETWEEN.split(_TRAILING.sub("", text))]
    # Between two such words, it is part of the name of a job.
    names = [part for part in dict.fromkeys((parts[0], parts[-1])) if _SITE.fullmatch(part)]
    names = [name for name in names if not _NO_NAME.fullmatch(name)]
    return names[0] if len(names) == 1 else None


def date_in_title(text: str) -> str | None:
    """The day of a visit, or a sheet named after its day; never the day that it was printed."""
    dates = _DATE.findall(text)
    if len(dates) != 1 or _OF_THE_PAPER.search(text):
        return None
    return dates[0].replace("_", "-") if text == dates[0] or _OF_A_VISIT.search(text) else None


def _unwrapped(part: str) -> str:
    part = re.sub(r"^(?:表|票|書|工)(?=[ _(（【])|の$|(?<=地区) (?:のり面|法面)$", "", part).strip(
        " _-・"
    )
    bracketed = re.fullmatch(r"[(（【<\[](.+)[)）】>\]]", part)
    return bracketed[1] if bracketed else part
