import pytest

from anchors_mgmt.refusal import Refusal
from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.writes.makes import save_spec
from inspections.engineering import jack_limit_for

MAKE = {"name": "C4", "strand_mm": 15.2, "strands": 4, "perimeter_mm": 150}


def test_an_owners_compression_type_limits_the_jack(estate):
    save_spec(estate.actor, MAKE | {"bond_type": "compression", "restraint_length_m": 1.5})
    anchor = estate.anchor(spec="C4", bond_length_m=3, bond_diameter_mm=115, ground_friction_mpa=1)
    result = jack_limit_for(anchor, Makes(estate.actor.organisation.pk)).result
    # 1.5 m × 0.28 × 24^(2/3) × 150 mm / 1.25
    assert result.limit_force_kn == pytest.approx(419.35, abs=0.01)


def test_a_restraint_length_needs_the_compression_type(estate):
    with pytest.raises(Refusal, match="Only a compression type"):
        save_spec(estate.actor, MAKE | {"restraint_length_m": 1.5})
