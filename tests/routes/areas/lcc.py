from calc_core.cost.long_life.inputs import PRICED_AS
from lcc.long_life.writes import adopt
from lcc.writes import make_study, save_rate_book

_PAGES = """costs rate-books rate-book-manual rate-book-new rate-book rate-book-edit rate-book-copy
cost-studies scenario-new conversion-new budget-new plan-new
cost-study cost-study-copy cost-study-xlsx
deterioration"""
_API = """rate-book-list rate-book-detail rate-book-manual study-list study-detail study-xlsx
study-spending deterioration"""

ROUTES = {
    **dict.fromkeys(_PAGES.split(), "manager"),
    **dict.fromkeys(("cost-report", "cost-study-pdf", "cost-study-delete"), "manager POST"),
    **dict.fromkeys(("plan-adopt", "api-study-adopt"), "manager POST"),
    **{f"api-{name}": "manager" for name in _API.split()},
}


def furnish(world):
    actor = world.estate.actor
    rates = {"actions_yen": {"stop_water": 1000}, "work": {"unloading": {"days": 0.2}}}
    book = save_rate_book(actor, {"name": world.text, "source": world.text, "rates": rates})
    about = {"name": world.text, "site": world.site, "rate_book": book, "uses_records": True}
    budget = make_study(actor, {"kind": "budget", "terms": {"cap_yen": 1000, "years": 2}, **about})
    prices = dict.fromkeys(PRICED_AS, 1000)
    terms = {"cap_yen": 0, "years": 1, "prices": prices}
    adopt(actor, make_study(actor, {"kind": "plan", "terms": terms, **about}))
    return {"rate_book_id": book.pk, "study_id": budget.pk}
