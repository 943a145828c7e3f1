"""Which arguments of Excel's functions take a range (r), and which one value (v)."""

import re

RANGE, VALUE, UNKNOWN = "r", "v", "?"

# The first arguments, then those that repeat.
_ARGUMENTS = {
    ("", "r"): """SUM SUMSQ SUMPRODUCT PRODUCT AVERAGE AVERAGEA MAX MAXA MIN MINA MEDIAN MODE
        MODE.SNGL COUNT COUNTA COUNTBLANK STDEV STDEVP STDEV.S STDEV.P VAR VARP VAR.S VAR.P ROWS
        CORREL SLOPE INTERCEPT RSQ AND OR CONCAT""",
    ("r", "v"): """COUNTIF LARGE SMALL INDEX PERCENTILE PERCENTILE.INC PERCENTILE.EXC QUARTILE
        QUARTILE.INC QUARTILE.EXC""",
    ("", "rv"): "COUNTIFS",
    ("r", "rv"): "SUMIFS AVERAGEIFS MAXIFS MINIFS",
    ("rvr", ""): "SUMIF AVERAGEIF",
    ("v", "r"): "SUBTOTAL LOOKUP",
    ("vv", "r"): "TEXTJOIN",
    ("vr", "v"): "RANK RANK.EQ RANK.AVG MATCH XMATCH VLOOKUP",
    ("vrr", "v"): "XLOOKUP",
    ("", "v"): """IF IFS IFERROR IFNA NOT CHOOSE ISBLANK ISNUMBER ISTEXT ISERROR ISNA N T ABS INT
        MOD ROUND ROUNDUP ROUNDDOWN SQRT POWER TEXT VALUE LEN LEFT MID RIGHT TRIM SUBSTITUTE
        CONCATENATE DATE YEAR MONTH DAY EDATE DATEDIF ROW COLUMN""",
}
_BY_NAME = {name: kinds for kinds, names in _ARGUMENTS.items() for name in names.split()}


def argument_kind(opening: str, position: int) -> str:
    """`opening` is as in the file, such as `_xlfn.MAXIFS(`. Positions count from 0."""
    name = re.sub(r"^(.*:)?(_XL\w+\.)*|\($", "", opening.upper())
    first, repeated = _BY_NAME.get(name, ("", ""))
    if position < len(first):
        return first[position]
    return repeated[(position - len(first)) % len(repeated)] if repeated else UNKNOWN
