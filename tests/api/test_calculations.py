from calc_core.catalogue import CATALOGUE
from tests.api.caller import Caller, places

# EHD5-4H: stage II ends at 512.4 kN and III at 530.4.
GIVEN = {"spec": "EHD5-4H", "design_force_kn": 400}


def test_an_object_gives_an_object_and_an_array_an_array(estate):
    api = Caller(estate, "viewer")
    assert api.listed("calculations/", "name") == list(CATALOGUE)
    assert (
        api.post("calculations/liftoff-stage/", GIVEN | {"liftoff_force_kn": 520}, 200)["stage"]
        == "III"
    )
    cases = [GIVEN | {"liftoff_force_kn": force} for force in (512.4, 530.5)]
    assert [each["stage"] for each in api.post("calculations/liftoff-stage/", cases, 200)] == [
        "II",
        "IV",
    ]


def test_a_refusal_names_the_input_and_its_case(api):
    cases = [GIVEN | {"liftoff_force_kn": force} for force in (500, -1)]
    assert places(api.post("calculations/liftoff-stage/", cases, 400)) == [(1, "liftoff_force_kn")]
    assert "at most 1000" in api.post("calculations/liftoff-stage/", [{}] * 1001, 400)["detail"]
    api.post("calculations/no-such/", {}, 404)
