"""What is said of a lift-off record that is not plainly two lines."""

from calc_core.text import Text

LIFTED_FROM_START = Text(
    "The record is straight but as soft as the free tendon, so the head was probably lifted from "
    "the first reading and the force is under {load:g} kN. Repeat the test from a lower load.",
    "記録は直線ですが勾配が自由長の剛性と同程度です。最初の測定時点ですでにリフトオフしており、"
    "アンカー力は{load:g} kN未満のおそれがあります。より低い荷重から再試験してください。",
)
MISTYPED = Text(
    "Left out as mistyped: reading {numbers}. Check the field notes.",
    "{numbers}番目の測定値は誤記とみなして除外しました。野帳を確認してください。",
)
ZEROED = Text(
    "The gauge seems to have been zeroed at reading {numbers}. The readings were joined up there.",
    "{numbers}番目の測定で変位計がゼロに戻されたとみなし、前後の変位をつなぎました。",
)
SLIP_OR_TYPO = Text(
    "Reading {numbers} is either a slip or mistyped. Check the field notes.",
    "{numbers}番目の測定値は、すべりか誤記のどちらかです。野帳を確認してください。",
)
SOFTENS = Text(
    "The anchor grows softer towards the highest load. It may be starting to pull out.",
    "最大荷重に近づくにつれて剛性が低下しています。引抜けが始まっているおそれがあります。",
)
ONE_READING = Text(
    "Only one reading lies past the knee, which cannot tell a lift-off from a slip.",
    "リフトオフ後の測定値が1点しかなく、リフトオフとすべりを区別できません。",
)
CREEP = Text(
    "The head crept under a held or falling load. Check for the start of a slip.",
    "荷重の保持中または低下中に変位が進んでいます。すべりの兆候がないか確認してください。",
)
POOR_FIT = Text(
    "The readings do not follow two straight lines. Check the plot before using this result.",
    "測定値が2本の直線に沿っていません。結果を使う前にグラフを確認してください。",
)
LOOSE = Text(
    "The readings fix the lines only loosely: the force may be off by about {error:.0f} kN.",
    "測定値から直線を十分に特定できないため、リフトオフ力に{error:.0f} kN程度の誤差がありえます。",
)
BENDING = Text(
    "The record bends without a clear lift-off, so the force may be under the highest load.",
    "明瞭なリフトオフはありませんが記録が曲がっており、アンカー力が最大荷重を下回るおそれがあります。",
)
SOFT_FIRST_LINE = Text(
    "The first line is as soft as the free tendon. Either the ground is very soft, or the anchor "
    "is slack and the knee is the start of a pull-out.",
    "一次勾配が自由長の剛性と同程度です。地盤が非常に軟らかいか、アンカーが緩んでいて"
    "折れ点が引抜けの始まりであるかのどちらかです。",
)
LOST_UNDER_TEST = Text(
    "The force fell from about {before:.0f} kN to {after:.0f} kN between loadings. "
    "The wedges or the bond may have slipped.",
    "載荷を繰り返す間に、アンカー力が約{before:.0f} kNから{after:.0f} kNに低下しています。"
    "くさびのすべりや引抜けのおそれがあります。",
)
STAYS_OUT = Text(
    "The head did not go back when the load was taken off.",
    "除荷しても頭部が元の位置に戻っていません。",
)
