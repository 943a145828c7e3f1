"""Who is acting. Every read is scoped by an actor, and every write takes one."""

from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any, ClassVar, Self, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import models

from anchors_mgmt.accounts.locks import holding, sites_of
from anchors_mgmt.accounts.models import Member, Organisation, Role, Route
from anchors_mgmt.refusal import RecordGone

M = TypeVar("M", bound=models.Model, covariant=True)

_RANKS = Role.values


@dataclass(frozen=True)
class Actor:
    organisation: Organisation
    role: str
    route: str
    member: Member | None = None

    @classmethod
    def of(cls, member: Member, route: str = Route.PAGE) -> Self:
        return cls(member.organisation, member.role, route, member)

    @classmethod
    def operator(cls, organisation: Organisation, route: str = Route.COMMAND) -> Self:
        """Whoever runs a command on the server holds its files, and so an owner's rights."""
        return cls(organisation, Role.OWNER, route)

    def ranks_as(self, role: str) -> bool:
        return _RANKS.index(self.role) >= _RANKS.index(role)

    def require(self, role: str) -> None:
        if not self.ranks_as(role):
            raise PermissionDenied

    def require_sight_of(self, *records: Any) -> None:
        """Refuses records of one model that are gone, or outside what the actor may see."""
        ids = list({record.pk for record in records})
        for start in range(0, len(ids), 5000):
            part = ids[start : start + 5000]
            stored = type(records[0]).objects
            seen = stored.seen_by(self).filter(pk__in=part).count()
            if seen < len(part):
                raise PermissionDenied if seen < stored.filter(pk__in=part).count() else RecordGone

    def require_control_of(self, member: Member) -> None:
        """Of one's own account, or for an owner of any in the organisation."""
        if member.organisation_id != self.organisation.pk:
            raise PermissionDenied
        self.require(Role.VIEWER if self.member == member else Role.OWNER)

    @property
    def inspects(self) -> bool:
        return self.ranks_as(Role.INSPECTOR)

    @property
    def manages(self) -> bool:
        return self.ranks_as(Role.MANAGER)

    @property
    def owns(self) -> bool:
        return self.ranks_as(Role.OWNER)


@contextmanager
def writing(actor: Actor, role: str, at: Iterable[Any] | None = None) -> Iterator[None]:
    """One transaction, which holds the sites of the records `at`, or else the whole organisation.

    Writes that hold the same site take turns, so no assessment misses evidence.
    """
    actor.require(role)
    with holding(actor.organisation.pk, None if at is None else sites_of(at)):
        yield


def holding_still(organisation_id: int) -> AbstractContextManager[object]:
    """One transaction that keeps all writes out."""
    return holding(organisation_id, None)


class Scoped(models.QuerySet[M]):
    """Records that belong to a site. The model's `SITE_PATH` leads to it."""

    def seen_by(self, actor: Actor) -> Self:
        path = self.model.SITE_PATH  # type: ignore[attr-defined]
        seen = self.filter(**{f"{path}organisation": actor.organisation})
        if actor.member and actor.member.limited_to_sites:
            return seen.filter(**{f"{path}limited_members": actor.member})
        return seen


class SiteRecord(models.Model):
    SITE_PATH: ClassVar[str] = "site__"

    objects = Scoped.as_manager()

    class Meta:
        abstract = True
