"""An import holds only the sites that its rows name, so that work on others goes on."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.locks import Turn, holding, require_held, take_turn
from anchors_mgmt.register.writes.sites import sites_by_name
from anchors_mgmt.tables import Table, match_key


@contextmanager
def holding_sites(actor: Actor, tables: Mapping[str, Table]) -> Iterator[None]:
    """Raises NotHeld if the import needs more, as to define a spec, which any site may use."""
    names = {
        row.values.get("name" if kind == "sites" else "site", "")
        for kind, table in tables.items()
        for row in table.rows
    }
    found = _sites_named(actor, names)
    with holding(actor.organisation.pk, set(filter(None, found)), is_long=True):
        if None in found and tables.keys() & {"sites", "anchors"}:
            take_turn(Turn.SITE_NAMES)
        # While it waited, a site may have been added or renamed.
        require_held(filter(None, _sites_named(actor, names)))
        yield


def _sites_named(actor: Actor, names: set[str]) -> set[int | None]:
    """With None for a name that no site has."""
    ids = {key: site.pk for key, site in sites_by_name(actor).items()}
    return {ids.get(match_key(name)) for name in names}
