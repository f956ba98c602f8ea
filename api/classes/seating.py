"""Who plays which role in which group. No role ever has two students more than another."""

import math
import random
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple


class Place(NamedTuple):
    group: int
    role: str


def group_count(students: int, roles: int, fixed: int | None) -> int:
    return fixed or max(1, math.ceil(students / roles))


def seat_everyone(
    students: Sequence[int],
    roles: Sequence[str],
    fixed: int | None,
    last: Mapping[int, Place],
    rotate: bool = False,
    shuffle: random.Random | None = None,
) -> dict[int, Place]:
    """Students keep their `last` role and group where the numbers allow, unless told otherwise.

    Without a `fixed` number of groups, all but the last are full. With one, those at the end of
    `students` may be left without a seat.
    """
    groups = group_count(len(students), len(roles), fixed)
    seated = list(students[: groups * len(roles)])
    if shuffle:
        shuffle.shuffle(seated)
    players = _deal_roles(seated, roles, last, rotate)
    kept = {} if shuffle else {student: place.group for student, place in last.items()}
    places: dict[int, Place] = {}
    free: dict[str, set[int]] = {}
    for role, some in players.items():
        free[role] = set(range(1, (fixed or len(some)) + 1))
        for student in some:
            if (group := kept.get(student, 0)) in free[role]:
                free[role].remove(group)
                places[student] = Place(group, role)
    sizes = Counter(place.group for place in places.values())
    for role, some in players.items():
        for student in (each for each in some if each not in places):
            group = min(free[role], key=lambda each: (sizes[each] if fixed else 0, each))
            free[role].remove(group)
            sizes[group] += 1
            places[student] = Place(group, role)
    return places


def _deal_roles(
    students: Sequence[int], roles: Sequence[str], last: Mapping[int, Place], rotate: bool
) -> dict[str, list[int]]:
    following = {role: roles[(at + rotate) % len(roles)] for at, role in enumerate(roles)}
    wanted = {each: following[last[each].role] for each in students if each in last}
    demand, (least, more) = Counter(wanted.values()), divmod(len(students), len(roles))
    # Each model lists last the role that wants the large package, which its lesson is about.
    fuller = sorted(roles, key=lambda role: (demand[role] <= least, -roles.index(role)))[:more]
    room = {role: least + (role in fuller) for role in roles}
    players: dict[str, list[int]] = {role: [] for role in roles}
    others = []
    for student in students:
        role = wanted.get(student)
        (players[role] if role and len(players[role]) < room[role] else others).append(student)
    for student in sorted(others, key=lambda each: each not in last):
        left_behind = last[student].role if rotate and student in last else None
        open_roles = (role for role in roles if len(players[role]) < room[role])
        players[min(open_roles, key=lambda r: (r == left_behind, len(players[r])))].append(student)
    return players


def free_place(
    taken: Collection[Place],
    roles: Sequence[str],
    groups: Collection[int],
    known: Collection[str] = (),
) -> Place | None:
    """For one more student: the role that the fewest play, in the emptiest of `groups`.

    Of such roles it gets one whose values it has `known`, so that it knows no rival's.
    """
    players, sizes = Counter(each.role for each in taken), Counter(each.group for each in taken)
    free = (place for g in groups for role in roles if (place := Place(g, role)) not in taken)
    return min(
        free, key=lambda at: (players[at.role], at.role not in known, sizes[at.group]), default=None
    )
