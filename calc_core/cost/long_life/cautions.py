"""What a plan had to assume, or could not price."""

from calc_core.cost.long_life.cohorts import UNKNOWN_AGE_YEARS, PricedEstate
from calc_core.cost.long_life.inputs import PlanInput
from calc_core.cost.long_life.results import WorkItem
from calc_core.sheet import Sheet
from calc_core.text import Text

_CAUTIONS = {
    "unpriced_urgent_work": Text(
        "Urgent work without a price is in no total (sites: {count}), but for any allowance "
        "that is listed. It is needed at once.",
        "単価のない緊急措置が{count}箇所にあり、一覧の概算枠を除き、費用に含まれていません。"
        "直ちに実施が必要です。",
    ),
    "unpriced_work": Text(
        "Open work without a price is in no total (sites: {count}). It is listed.",
        "単価のない措置が{count}箇所にあり、費用に含まれていません。一覧に示しています。",
    ),
    "unfunded_orders": Text(
        "The cap does not pay for work that is already ordered for the first year (sites: "
        "{count}). The orders keep their dates: raise the cap, or put them off.",
        "初年度に実施を指示済みの措置のうち、上限額のため初年度に計上できないものが{count}箇所に"
        "あります。作業指示の予定日は変わらないため、上限額の増額か予定日の変更が必要です。",
    ),
    "later_work": Text(
        "Orders dated after the last year are in no total (sites: {count}).",
        "計画期間より後に予定された措置が{count}箇所にあり、費用にも積み残しにも含まれていません。",
    ),
    "waiting_action": Text(
        "Anchors that need action now wait for an order dated in a later year (anchors: {count}).",
        "早期措置の必要な{count}本は、作業指示の予定日が翌年度以降のため、それまで措置されません。",
    ),
    "stated_lives": Text(
        "For {count} anchors the records support no forecast, so their future repairs rest on "
        "the stated lives, which are assumed.",
        "{count}本は点検記録から劣化を予測できないため、将来の費用は設定した年数（仮定値）によります。",
    ),
    "hopeful_lives": Text(
        "The records show faster ageing than the stated lives (anchors: {count}), so the costs "
        "may be far too low. Plan again with shorter lives.",
        "{count}本は、点検記録が設定年数より速い劣化を示しており、費用が大幅に過小の可能性が"
        "あります。設定年数を短くして計画し直してください。",
    ),
    "partly_stated_lives": Text(
        "The records give only part of the forecast (anchors: {count}). The years in the worse "
        "conditions are the stated ones, which are assumed.",
        "{count}本は点検記録から推定できたのが一部の判定だけで、それより悪い判定にとどまる年数は"
        "設定年数（仮定値）によります。",
    ),
    "not_inspected": Text(
        "{count} anchors were never inspected. What their first inspection finds is forecast from "
        "their age, or from {years} years where that is unknown.",
        "未点検の{count}本は、初回点検の結果を経過年数（不明の場合は{years}年）から予測しています。",
    ),
    "unknown_heads": Text(
        "Unknown heads (anchors: {count}) age as greased ones. They are priced as opaque caps, "
        "without grease changes or head-back surveys.",
        "頭部が不明な{count}本は、グリース充填の頭部と同じ速さで劣化するものとし、"
        "グリース交換と頭部背面調査は見込んでいません。",
    ),
    "stated_conversion": Text(
        "That conversion keeps {count} heads sound for longer rests on the new grade's stated "
        "life, which is assumed. The records do not show it, nor the saving that follows.",
        "頭部変更で{count}本の劣化が遅くなるという見込みは、変更後の頭部の設定年数（仮定値）に"
        "よるものです。その効果と費用の縮減は、点検記録では確かめられていません。",
    ),
    "not_converted": Text(
        "{count} greased heads are never converted, since the new head's fitted life is the "
        "shorter. The gap may lie within the scatter of the records: see the intervals.",
        "グリース充填の{count}本は、変更後の頭部の推定年数のほうが短いため変更しません。"
        "その差は記録のばらつきの範囲内の場合もあります（信頼区間を参照）。",
    ),
}


def warn(given: PlanInput, estate: PricedEstate, work: list[WorkItem], sheet: Sheet) -> None:
    unpriced = [bundle for bundle in estate.bundles if None in bundle.actions_yen.values()]
    counts = dict.fromkeys(_CAUTIONS, 0)
    counts["unpriced_urgent_work"] = len({it.site for it in unpriced if it.measure == "urgent"})
    counts["unpriced_work"] = len({it.site for it in unpriced if it.measure != "urgent"})
    ordered = [it for it in work if (it.measure, it.due_year) == ("scheduled", given.first_year)]
    counts["unfunded_orders"] = len({it.site for it in ordered if it.funded_anchors < it.anchors})
    counts["later_work"] = len({it.site for it in estate.bundles if it.year >= given.years})
    for site in given.sites:
        for group in site.groups:
            anchors, head = len(group.anchor_ids), given.heads.get(group.head)
            used = estate.hazards(group.head, site.corrosion_class)
            is_partly_stated = 0 < used.fitted < len(used.hazards) - len(used.shortened)
            counts["stated_lives"] += anchors * (not used.fitted)
            counts["partly_stated_lives"] += anchors * is_partly_stated
            counts["hopeful_lives"] += anchors * used.is_hopeful
            waits = any(task.due_year > given.first_year and task.is_repair for task in group.work)
            counts["waiting_action"] += anchors * (waits and group.condition == "action")
            counts["not_inspected"] += anchors * (group.condition == "unknown")
            counts["unknown_heads"] += anchors * (head is None)
    counts["not_converted"] = sum(
        cohort.anchors for cohort in estate.cohorts if cohort.grease_years and not cohort.converted
    )
    for cohort in estate.cohorts:
        if cohort.grease_years and cohort.converted:
            new = estate.hazards(given.new_head, given.sites[cohort.site].corrosion_class)
            gains = cohort.converted.hazards[0] < cohort.head.hazards[0]
            counts["stated_conversion"] += cohort.anchors * (gains and not new.fitted)
    for about, count in counts.items():
        if count:
            sheet.warn(about, _CAUTIONS[about].format(count=f"{count:,}", years=UNKNOWN_AGE_YEARS))
