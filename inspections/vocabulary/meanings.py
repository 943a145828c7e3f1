"""Which finding a kind of trouble is on a given part. Where none fits, the next graver one."""

from calc_core.heads import Head
from inspections.vocabulary import PARTS, UNCLASSIFIED

# The states that may stand for a trouble, best first. Any other trouble is a state's own code.
_STATES = {
    "corrosion": ("corrosion", "pitted", "severe_corrosion"),
    "severe_corrosion": ("severe_corrosion", "section_loss", "pitted"),
    "pitted": ("pitted", "section_loss", "severe_corrosion"),
    "section_loss": ("section_loss", "spalled", "severe_corrosion", "pitted"),
    "aged": ("aged", "degraded"),
    "deformed": ("deformed", "stub_bent"),
    "broken": ("broken", "spalled", "cracked"),
    "ruptured": ("broken", "cracked"),
    "crack": ("cracked", "broken"),
    "hairline": ("minor_crack", "cracked", "broken"),
    "spalled": ("spalled", "section_loss", "broken", "cracked"),
    "loose": ("loose", "lifted"),
    "lifted": ("lifted", "loose"),
    "fallen": ("fallen", "insufficient"),
    "ring": ("hollow_ring", "odd_ring"),
}

_GREASE_LEAK, _WATER_LEAK = ("cap_joint", "grease_leak"), ("plate_underside", "water_leak")
_SEEPAGE, _EJECTED = ("anchor", "seepage"), ("anchor", "ejected")
_FIXINGS = ("anchorage", "anchor_head", "nut", "wedge")
# Trouble that the tables file under another part: the troubles, the parts (None for any), and
# the finding.
_ELSEWHERE: tuple[tuple[tuple[str, ...], tuple[str, ...] | None, tuple[str, str]], ...] = (
    (("leak", "oozing"), ("cap", "cap_joint", "grease", "back_grease"), _GREASE_LEAK),
    (("oil_leak",), None, _GREASE_LEAK),
    (("leak", "oozing", "seepage"), ("plate", "plate_underside"), _WATER_LEAK),
    (("water_leak",), None, _WATER_LEAK),
    (("seepage", "oozing"), None, _SEEPAGE),
    (("efflorescence",), None, ("anchor", "efflorescence")),
    (("ejected",), None, _EJECTED),
    (("fallen",), ("anchor", "plate", "tendon", *_FIXINGS), _EJECTED),
    (("ruptured",), ("", "anchor", "back_tendon"), ("tendon", "broken")),
    (("broken", "crack", "hairline"), ("back_tendon",), ("tendon", "broken")),
    (("broken", "ruptured", "crack", "hairline", "deformed"), _FIXINGS, ("anchorage", "cracked")),
    (("slipped", "pulled_out"), ("tendon", *_FIXINGS), ("anchorage", "slipped")),
    (("pulled_out",), ("", "anchor"), ("bond_length", "pulled_out")),
    (("deformed",), ("plate",), ("plate", "broken")),
    (("deformed", "slipped"), ("bearing_body",), ("bearing_body", "moved")),
    (("loose", "lifted"), ("wedge",), ("wedge", "moved")),
    (("loose", "lifted"), ("anchor_head", "anchorage"), ("nut", "loose")),
    (("eroded",), ("",), ("bearing_body", "eroded")),
    (("milky",), ("",), ("grease", "milky")),
)
_OF_CONCRETE = ("crack", "hairline", "spalled", "broken", "ring", "loose", "lifted", "fallen")
# On a part with no state for them, these are only watched. All others call for a survey.
_MILD = ("any", "rust", "aged", "hairline", "black", "red", "red_brown", "pale_yellow")


def finding_for(part: str, trouble: str, head: Head | None) -> tuple[str, str]:
    is_concrete = head is not None and head.code == "concrete_cap"
    if is_concrete and part in ("", "cap", "anchor") and trouble in _OF_CONCRETE:
        part = "head_concrete"
    states = PARTS[part].states if part else {}
    for state in _STATES.get(trouble, (trouble,)):
        if state in states:
            return part, state
    for troubles, parts, finding in _ELSEWHERE:
        if trouble in troubles and (parts is None or part in parts):
            is_sealed = finding == _WATER_LEAK and not PARTS[finding[0]].exists_on(head)
            return _SEEPAGE if is_sealed else finding
    return (part, UNCLASSIFIED) if trouble in _MILD else ("anchor", "damaged")
