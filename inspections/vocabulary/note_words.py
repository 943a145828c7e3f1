"""The words by which a free-text note is known to be harmless, or not to be."""

import re

from inspections.vocabulary.stems import kana_folded


def _any_of(japanese: str, english: str) -> re.Pattern[str]:
    """White space separates the alternatives. An English one starts a word; `_` is a space."""
    latin = "|".join(english.split()).replace("_", " ")
    return re.compile(kana_folded("|".join(japanese.split())) + rf"|(?<![a-z])(?:{latin})")


# Phrases that hold a word of trouble or of doubt, and mean none. They count as everyday matters.
NAMES = _any_of(
    r"""リフト.?オフ 落ち葉 枯れ?葉 抜け殻 落書き (傾斜|変位|ひずみ|沈下|伸縮)(計|角|測定)
    荷重.?変位 弾性変位 隣接?.{0,6}と(同|一致) 気になる.{0,5}(な[いし]|ありません)
    (電池|インク)切れ 黒板 要(草刈|除草|伐採) (草刈り?|除草|伐採)が?必?要 (目視|外観)のみ
    ×(?=.?\d) 地(すべ|滑)り(対策|防止|地区|ブロック) 腐食(調査|環境) 探傷 水抜き 抜き?取り?
    [赤黒茶]色?の?(テープ|ペン|スプレー|マーキング|字|塗装) (徒歩|車|ボート)で?移動 電動 自動
    挙動 可動 (足場|ジャッキ|機材)を?移動 無(作為|線|人|償|事) 必ず ずつ まず 要領 [概摘主所]要
    異[常状]時点検
    (対策|補修|措置|対応|再緊張|交換|調整|調査)[はのも]?(不要|必要[はも]?な[いし]) 近隣 変曲点
    未[満明] ([hr]|令和|平成)\d+.{0,3}未(実施|測定|試験) 変わ(らず|りな[いし]|っていない)
    [はもが]確認でき(た|ました) (設計|基準|許容|定着時).{0,6}(以[上内下]|範囲内)""",
    r"""lift.?off no\.?_?\d wet_(weather|day) (light|heavy)_(rain|breeze|wind|traffic|snow)
    load.displacement (red|black|brown)_(tape|paint|tag|pen|mark) nothing_(to_report|of_note)
    (no_(action|work|repair)s?_(is_)?|none_)(needed|required) stainless x\b (drain|weep).?holes?""",
)

# Trouble that `stems` has no finding for.
TROUBLE = _any_of(
    """要(再緊張|補修|交換|更新) 低下 増加 上昇 超過 過緊張 急[増減] 下回 超え 露出 偏心 閉塞
    詰ま 滞水 浸水 浸入 溜ま たまっ 湧 段差 空隙 開口 押し?出 隆起 変位 せん断 崩れ 埋[没まも]
    堆積 落石 倒木 直撃 衝突 接触 干渉 溶融 被[害災熱] [凍塩]害 曲損 滑動 クリープ 傷
    (?<!で)きず 穴 欠[陥如] 固着 汚染 動[きくいか] 回[るっ] 揺れ ぐらぐら ぐらつ がたがた
    ぼろぼろ 垂れ 転が 臭 異物 音[がをも] 危[険な] 警[報戒] 再発 残留 乖離 悪 ひど 濁 たまる
    破片 出て 不[安均整調具] 孕 滑落 ガリー 転石 目地.?開 拡大(?!写|図|鏡) 進行(?!方向) 広がっ""",
    r"""mov(e|ing) wobbl rattl shak sag lean bulg rotat expos drop fell fall los[st] ris(e|ing)
    rose increas decreas exceed over(load|stress) creep stuck seiz block(ed|age) buri(ed|al)
    collaps scarp wash(ed)?.?out slid landslip impact struck hit\b split stripped crush burn
    melt torn hole scratch water ingress moisture drip weep ooz stain streak smell bang nois
    snap fail danger unsafe recurr worse stick(s|ing)_out proud (on|to)_the_(ground|floor)
    by_hand hanging landslide rock.?fall widen growing""",
)

# What a slope does when it moves, by the state that records it. Growth has none of its own.
MOVEMENTS = {
    "crack": _any_of("[亀き]裂 ひび クラック 地割 開口", "crack fissure"),
    "bulging": _any_of("はらみ 孕 押し?出 隆起 傾[きい] ずれ", "bulg heav(e|ing) tilt"),
    "settlement": _any_of("沈下 段差 陥没 空洞", "settle subsid s[iau]nk"),
    "collapse": _any_of(
        "崩 滑[落動] 地(すべ|滑)り 落石 土砂.?流 破断 [倒破]壊", "collaps landsli scarp rock.?fall"
    ),
    "growth": _any_of("拡大 進行 広が 変位 増加 濁 噴", "grow widen mov(e|ing)"),
}

# A test that was given up or would not stand still, or a ban on loading.
GRAVE = _any_of(
    """(変位|伸び).{0,4}(止まら|収まら|収束(せず|しな))
    (荷重|圧力?|緊張力).{0,4}(上が?ら|保持でき|保て) 中止 中断 打ち?切 断念 (除荷|解放)済
    (緊張|載荷|試験|調整|締め).{0,3}(禁止|厳禁|しないこと)""",
    """(would|could)_not_hold kept_(moving|creeping|dropping|coming) abort abandon
    (do_not|don't|never)_(re-?)?(tension|stress|tighten|load|jack)""",
)
# These only look like trouble: a test stopped by the weather, and the colour of new grease.
FINE = _any_of(
    "(雨|雪|天候|強風|日没|時間|足場|規制).{0,8}(中止|中断|打ち?切り?) [淡薄]い?黄色",
    "(pale|light)_yellow",
)
ADJUSTED = _any_of(
    "(再緊張|増し?締め|[増減]調整|再定着)を?(済|実施|完了|した)", "re-?(tension|stress|tighten)ed"
)
SPRING = re.compile("湧き?水|seepage|spring", re.IGNORECASE)

# Doubt, something left undone, or something still to do. No denial or repair lifts these.
DOUBT = _any_of(
    r"""かも[しね] かも$ 疑 恐れ おそれ 懸念 可能性 不[明一可能十] 推[定測] たぶん 多分 おそらく
    らし[いき] ようだ 気がする 思[うわっい] 自信 あやし 怪し 記憶 仮[にの] 参考 誤 違[いうえっ]
    異な ばらつ 未 できず できな できませ 困難 期限 故障 以外 除[きく] 要 べき ほしい 至急
    早[急め] 応急 とりあえず 暫定 保留 提案 とは[言い限] と[言呼] ものの のに だけ のみ 踏襲
    机上 遠望 実際 短縮 待ち (交換|更新|補修|緊張|対策)予定 禁止 上限
    判定[^良健a]*(iii|iv|[c-e34]) 試験後.*\dkn \dkn以上 省略 別の 隣 のか$ \?
    (前回|設計|定着時)の?値(を|$) 再(試験|測定|調査).""",
    r"""may(be)?\b might perhaps possibl probabl suspect unsure unclear uncertain unverified
    think guess assum estimat seem looks_like appear doubt caution wrong mistake error erratic
    fault corrupt expired memory unreliable need should must recommend requir urgent asap
    temporar for_now pending await still too\b something could can(no|')t unable except
    apart_from only\b instead duplicate re-?test skip copied out_of (up|down)_\d \?""",
)

NEGATION = _any_of(
    "な[いしく] なかっ 無 ません ず(?!れ) ゼロ$",
    r"no\b not\b none nothing never neither without zero\b free_(of|from) \w+n't",
)
# What may be denied or absent, besides trouble.
MAY_BE_ABSENT = _any_of(
    """変化 変動 変更 影響 特記 特に 所見 指摘 備考 コメント 写真 足場 記録 荷重計 雨 積雪 風
    兆候 立会 事故""",
    "chang affect comment remark note photo scaffold load_cell rain wind",
)
REPAIRED = _any_of("済 完了 解消 是正", "repaired replaced renewed closed_out made_good signed_off")

# What is said of a force outside stage II, and adds nothing to it.
OF_A_STAGE = _any_of(
    """^(荷重|緊張力|残存.{0,4}力|アンカー力)?[のが]?(低下|増加|不足|超過)(傾向)?(あり)?$
    ^過緊張$ ^(設計|許容).{0,6}(超過|下回る)$
    ^要?(再緊張|除荷|緊張力調整)(が?必要|を要する|予定)?$""",
    "^(low|high)(_force|_load)?$ ^over(load|stress)(ed)?$ ^(needs_)?re-?tension(ing)?$",
)

# Good news of a part, routine work on it, or what make it is.
ROUTINE = _any_of(
    r"""良[好いくし] よい 健全 正[常規] 安定 順調 十分 均等 きれい 綺麗 清[浄音] 透明 新[品し]
    密着 充[填塡] 光沢 乾[燥い] 弾力 機能 明瞭 合格 適[正切] 万全 しっかり 揃っ
    同[じ様値等一寸程左上] 一致 横ばい 通り どおり [囲値]内 判読 スムーズ 済 完了 清掃 掃除 拭
    洗 除去 撤去 交換 補充 更新 復旧 緊張 締め?付 塗[装布] 開放 [をプ](取り?)?外し 取付 設置 貼
    確認 点検 調査 測定 計測 観察 目視 実施 写真 撮 タイプ 代表 仕様 [型式製] 防食 番号 札 銘板
    φ 参照 転記 設計 定着時 雑?草 埃 [ほぼ]こり 泥 汚れ 巣 糞 フン そろっ 苔 ツタ 予備""",
    r"""ok(ay)?\b good fine sound normal stable steady healthy satisfactor excellent intact
    solid clean clear dry tight secure seated even(ly)?\b new\b same unchanged agree match
    within legible present pass nad\b tidy wiped refit reseal regreas replac renew repaint
    torqued fitted installed check inspect survey measur photo pic type galvani permanent tag
    label routine done complete spare moss lichen dust mud dirt cosmetic grass weed vegetation""",
)

# The circumstances of a visit.
EVERYDAY = _any_of(
    """晴 曇 雨 雪 霧 風 気温 天[候気] 猛暑 朝 午[前後] 昼 夕 夜間 [本当前翌]日 日没 休憩 時間
    予定 年 [次前今初]回 定期 階段 梯子 はしご ロープ 親綱 足場 作業 徒歩 進入 通[路行過] 林道
    規制 渋滞 誘導 鍵 扉 地権者 小段 [上中下]段 段目 [起終]点 [東西南北左右山谷]側 位置 座標
    植生 [葉花] 咲 生え 伐採 蜂 [ハバ]チ 虫 ムシ 蚊 [ヒビ]ル クモ 熊 鹿 シカ サル 鳥 ごみ 回収
    携行 持参 片付 撤収 養生 ジャッキ ポンプ ゲージ 圧力計 荷重計 ロガー 双眼鏡 カメラ ドローン
    [機資]材 工具 電[源波子] 使用 校正 検定 載荷 除荷 初期 セット 保持 算出 採用 平均 試験 対象
    別[紙冊添途] 添付 図 スケッチ 野帳 台帳 様式 準拠 記[録載] 整理 保存 データ 単位 報告 速報
    提出 立会 見学 担当 班 施工 工[事区] 竣工 管理 タグ マーキング 所見 メモ 備考 架空 サンプル
    テスト""",
    r"""sun rain drizzl storm typhoon cloud overcast snow fog wind breeze cold hot\b warm
    weather morning afternoon night lunch today annual year \d+_?°?c\b ladder rope scaffold
    access reach walk park traffic lane permit berm row\b north south east west bramble strim
    wasp ticks bird jack pump gauge cell logger camera binocular drone calibrat cycle step load
    test sample lock.?off ^see\b drawing appendix report record file data copy witness client
    engineer crew team visit note remark comment made.up demo example import""",
)

FILLERS = frozenset(
    re.findall(
        r"\w+", "the an of to and on in at for with is are was were by from as it this we all"
    )
)
