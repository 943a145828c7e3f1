from datetime import date


def costs_of(study, work):
    return [each["cost_yen"] for each in study.result["needs"] if each["work"]["en"] == work]


def test_a_desk_check_is_paid_once_for_each_column(estate, study):
    places = {"1": ("A", 1), "2": ("A", 1), "3": ("A", 2), "4": ("A", None), "5": ("B", 1)}
    for number, (site, column) in places.items():
        head = "C" if number == "2" else "G"
        anchor = estate.anchor(number, estate.site(site), column=column, head=head)
        estate.inspect(anchor, date(2020, 6, 1), force=350)
    budget = study("budget", rates={"actions_yen": {"displacement_check": 1000}})
    assert sum(costs_of(budget, "Displacement check")) == 4000


def test_a_force_test_is_priced_from_the_owners_crew(estate, study):
    estate.inspect(estate.anchor(design_force_kn=300), date(2020, 6, 1), "plate:loose")
    assert costs_of(study("budget"), "Measure the force") == [None]
    crews = {"liftoff_test": {"skilled": 2}, "liftoff_data": {"technician": 1}}
    # 2 × 25,700 × 0.8 and 29,000 × 0.3; with the cap off (74,500 + 5,210) × 0.1, and on again
    # (96,800 + 9,680) × 0.08 + 2,400.
    expected = 41_120 + 8_700 + 7_971 + 10_918
    assert costs_of(study("budget", rates={"work": crews}), "Measure the force") == [expected]
