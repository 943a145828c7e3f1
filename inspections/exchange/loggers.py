"""A logger's file, as the rows of a load cell file. Its channels are mapped to anchors once."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.tables import Row, UnreadableFile, match_key
from anchors_mgmt.tables.sheets import Sheet
from anchors_mgmt.tables.toa5 import TIMESTAMP, Logger, read_channels
from inspections.exchange.choices import Choices
from inspections.exchange.gauges import one_unit, raw_unit
from inspections.exchange.models import LoggerChannel
from inspections.exchange.naming import AnchorNames
from inspections.exchange.progress import Tell
from inspections.exchange.report import Report
from inspections.exchange.writes import assign_channel


@dataclass(frozen=True)
class Channel:
    name: str
    site: str
    number: str
    temperature: str = ""


def chosen_channels(actor: Actor, station: str, choices: Choices) -> dict[str, Channel]:
    """As they are remembered, with these choices over them. One with no number is not read."""
    stored = LoggerChannel.objects.seen_by(actor).filter(station=station)
    names = ("channel", "anchor__site__name", "anchor__number", "temperature_channel")
    known = {each[0]: Channel(*each) for each in stored.values_list(*names)}
    for name in choices.channels | choices.temperatures:
        before = known.get(name, Channel(name, "", ""))
        known[name] = Channel(
            name,
            (name in choices.channels and choices.site) or before.site,
            choices.channels.get(name, before.number),
            choices.temperatures.get(name, before.temperature),
        )
    return known


def _forces(actor: Actor, logger: Logger, choices: Choices) -> list[Channel]:
    named = (*choices.channels, *choices.temperatures, *filter(None, choices.temperatures.values()))
    if unknown := [name for name in named if name not in logger.units]:
        raise UnreadableFile(_("The file has no channel %(channel)s.") % {"channel": unknown[0]})
    known = chosen_channels(actor, logger.station, choices)
    if unmapped := [name for name in choices.temperatures if not known[name].number]:
        message = _("Channel %(channel)s is not mapped to an anchor.")
        raise UnreadableFile(message % {"channel": unmapped[0]})
    return [known[name] for name in logger.units if name in known and known[name].number]


def read_logger(actor: Actor, sheet: Sheet, logger: Logger, choices: Choices, tell: Tell) -> Report:
    channels = _forces(actor, logger, choices)
    if not channels:
        raise UnreadableFile(
            _("No channel of logger %(station)s is mapped to an anchor yet. It has: %(channels)s")
            % {"station": logger.station, "channels": ", ".join(logger.units)}
        )
    wanted = {each.temperature: "℃" for each in channels if each.temperature in logger.units}
    if both := [each.name for each in channels if each.name in wanted]:
        message = _("Channel %(channel)s cannot be both a force and a temperature.")
        raise UnreadableFile(message % {"channel": both[0]})
    units = {each.name: raw_unit(each.name, logger.units[each.name]) for each in channels}
    wanted |= {name: "" if unit else "kN" for name, unit in units.items()}
    table = read_channels(sheet, logger, wanted, partial(tell, "reading"))
    read, table.rows, gauges = table.rows, [], defaultdict(list)
    for channel in channels:
        if units[channel.name]:
            gauges[match_key(channel.site), match_key(channel.number)].append(channel)
        else:
            table.rows += _rows(read, channel)
    for of_cell in gauges.values():
        unit = one_unit(units[each.name] for each in of_cell)
        table.rows += _raw_rows(read, of_cell, unit, logger.station)
    if unread := [name for name in logger.units if name not in wanted]:
        note = _("These channels are mapped to no anchor and were not read: %(channels)s")
        table.notes.append(note % {"channels": ", ".join(unread)})
    return Report(table, tell, warnings=_doubts(actor, logger))


def _rows(rows: list[Row], channel: Channel) -> Iterator[Row]:
    keys = {
        "measured_at": TIMESTAMP.key,
        "force_kn": channel.name,
        "temperature_c": channel.temperature,
    }
    same = {"site": channel.site, "number": channel.number, "cell": channel.name}
    in_file = rows[0].places if rows else {}
    places = {key: in_file[name] for key, name in keys.items() if name in in_file}
    for row in rows:
        values = {key: row.values[name] for key, name in keys.items() if name in row.values}
        yield Row(row.number, same | values, {}, row.sheet, row.cells, places)


def _raw_rows(rows: list[Row], gauges: list[Channel], unit: str, station: str) -> Iterator[Row]:
    """The raw channels of one anchor are the gauges of one cell, named after the logger."""
    warm = next((gauge for gauge in gauges if gauge.temperature), gauges[0])
    for row, read in zip(_rows(rows, warm), rows, strict=True):
        row.values.pop("force_kn", None)
        values = {gauge.name: read.values.get(gauge.name) for gauge in gauges}
        row.values |= {"cell": station, "gauges": values, "unit": unit}
        yield row


def _doubts(actor: Actor, logger: Logger) -> list[str]:
    """Two loggers may share a name, and then one's forces would pass for the other's."""
    stored = LoggerChannel.objects.seen_by(actor).filter(station=logger.station)
    other = stored.exclude(serial=logger.serial).values_list("serial", flat=True).first()
    message = _(
        "The channels were mapped for the logger with serial number %(before)s, "
        "but this file is from %(now)s. Check that they are the same anchors."
    )
    return [] if other is None else [message % {"before": other, "now": logger.serial}]


def remember_channels(actor: Actor, logger: Logger, choices: Choices) -> None:
    """Refuses a channel whose anchor does not exist, once and not for each of its rows."""
    channels = {each.name: each for each in _forces(actor, logger, choices)}
    chosen = list(choices.channels | choices.temperatures)
    anchors = AnchorNames(actor, (each.site for each in channels.values()))
    for name in chosen:
        channel, anchor = channels.get(name), None
        if channel and not (anchor := anchors.find(channel.site, channel.number)):
            cause = anchors.why_not(channel.site).message if channel.site else _("Name its site.")
            raise UnreadableFile(f"{name} → {channel.site} {channel.number}: {cause}")
        temperature = channel.temperature if channel else ""
        values = {"serial": logger.serial, "temperature_channel": temperature}
        assign_channel(actor, logger.station, name, anchor, values)
