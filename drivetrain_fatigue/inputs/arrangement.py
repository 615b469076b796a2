"""The arrangement that the input describes, refused where it cannot stand."""

from typing import Any

from drivetrain_fatigue.errors import Place
from drivetrain_fatigue.inputs.bearings import bearing_type, read_bearing
from drivetrain_fatigue.inputs.catalogue import Catalogue
from drivetrain_fatigue.inputs.documents import SECTION, Documents
from drivetrain_fatigue.inputs.rollers import read_play
from drivetrain_fatigue.inputs.supports import (
    bearing_springs,
    mount_springs,
    nominal_springs,
    stated_axial_stiffness,
)
from drivetrain_fatigue.physics.arrangement import Arrangement, Layout
from drivetrain_fatigue.physics.bearings.types import BearingType, Rows
from drivetrain_fatigue.physics.formulation import FORMULATIONS
from drivetrain_fatigue.physics.shaft.beam import free_motions
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y, ABOUT_Z, X, Y, Z

_DIRECT_DRIVE_NAMES = ("direct", "direct_drive", "pm_direct_drive")  # as WISDEM reads them
_MOTIONS = {Y: "move along y", Z: "move along z", ABOUT_Y: "tilt about y", ABOUT_Z: "tilt about z"}


def read_arrangement(documents: Documents, catalogue: Catalogue | None) -> Arrangement:
    section, place = documents.modeling.checked[SECTION], documents.modeling.place / SECTION
    assembly, keys = documents.geometry.checked["assembly"], section["bearings"]
    kinds = {name: _type_of(name, documents) for name in ("mb1", "mb2")}
    all_tapered = all(kind.rows is Rows.TAPERED for kind in kinds.values())
    layout = Layout(section.get("arrangement", Layout.TAPERED_PAIR if all_tapered else Layout.TWO_BEARING))
    if layout in (Layout.SINGLE_BEARING, Layout.THREE_POINT):
        del kinds["mb2"]
    direct_drive = _is_direct_drive(assembly["drivetrain"], documents.geometry.place / "assembly.drivetrain")
    _refuse_foreign_keys(section, layout, direct_drive, place)
    if layout is Layout.TAPERED_PAIR and not all_tapered:
        (place / "arrangement").refuse("is tapered_pair, which needs two bearings of type TRB.")
    if layout is Layout.THREE_POINT and direct_drive:
        (place / "arrangement").refuse(
            "is three_point, which needs a gearbox, but the turbine is direct drive."
        )

    _refuse_unsolvable_rollers(kinds, section, layout, place)

    back_to_back = keys.get("mounting", "back_to_back") == "back_to_back"
    if layout is Layout.TAPERED_PAIR:
        locating = "mb1" if back_to_back else "mb2"  # the one that faces the rotor's thrust
    else:
        locating = _locating_bearing(kinds, keys, place / "bearings")
    bearings = []
    for name, kind in kinds.items():
        own, at = _with_stated_mass(keys.get(name, {}), name, documents), place / "bearings" / name
        if catalogue and ("rollers" not in own or "designation" in own):
            own = catalogue.complete(own, kind, at)
        if "rollers" in own:
            springs = nominal_springs(kind, name == locating or layout is Layout.TAPERED_PAIR)
            own = own | ({"play": keys["play"]} if "play" in keys else {})
        else:
            springs = bearing_springs(own, kind, name == locating, at)
        bearings.append(read_bearing(name, kind, own, springs, at))
    arrangement = Arrangement(
        bearings=tuple(bearings),
        layout=layout,
        direct_drive=direct_drive,
        upwind=assembly["rotor_orientation"].lower() == "upwind",
        formulation=FORMULATIONS[section["formulation"]],
        shear=section["beam"] == "timoshenko",
        back_to_back=back_to_back,
        preload=keys.get("preload", 0.0),
        gearbox_mount=mount_springs(section.get("gearbox", {}), place / "gearbox")
        if layout is Layout.THREE_POINT
        else None,
    )
    _refuse_mechanism(arrangement, place)
    if arrangement.formulation.only_the_papers_layout:
        _refuse_beyond_the_paper(arrangement, place / "formulation")
    return arrangement


def _type_of(name: str, documents: Documents) -> BearingType:
    own = documents.modeling.checked[SECTION]["bearings"].get(name, {})
    if "type" in own:
        return bearing_type(own["type"], documents.modeling.place / f"{SECTION}.bearings.{name}.type")
    stated = documents.geometry.checked["components"]["drivetrain"]["other_components"][f"{name}Type"]
    return bearing_type(
        stated, documents.geometry.place / f"components.drivetrain.other_components.{name}Type"
    )


def _with_stated_mass(own: dict[str, Any], name: str, documents: Documents) -> dict[str, Any]:
    mass = documents.geometry.checked["components"]["drivetrain"]["other_components"][f"{name}_mass_user"]
    return {"mass": mass, **own} if mass and "bare_mass" not in own else own


def _is_direct_drive(name: str, place: Place) -> bool:
    name = name.strip().lower()
    if "direct" in name and name not in _DIRECT_DRIVE_NAMES:
        place.refuse(f"is '{name}', which WISDEM would take as geared. Write direct_drive.")
    return name in _DIRECT_DRIVE_NAMES


def _refuse_foreign_keys(section: dict[str, Any], layout: Layout, direct_drive: bool, place: Place) -> None:
    """A key that would have no effect is a sign that the user means another arrangement."""
    is_pair, keys = layout is Layout.TAPERED_PAIR, section["bearings"]
    has_two = layout in (Layout.TWO_BEARING, Layout.TAPERED_PAIR)
    for key, is_given, applies in (
        ("generator_rotor", section.get("generator_rotor"), direct_drive),
        ("gearbox", section.get("gearbox"), layout is Layout.THREE_POINT),
        ("bearings.mounting", "mounting" in keys, is_pair),
        ("bearings.preload", "preload" in keys, is_pair),
        ("bearings.play", "play" in keys, is_pair),
        ("bearings.locating", "locating" in keys, layout is Layout.TWO_BEARING),
        ("bearings.mb2", keys.get("mb2"), has_two),
    ):
        if is_given and not applies:
            drive = "direct-drive" if direct_drive else "geared"
            (place / key).refuse(
                f"does not apply to a {drive} {layout} arrangement. Remove it, or change that."
            )


def _refuse_unsolvable_rollers(
    kinds: dict[str, BearingType], section: dict[str, Any], layout: Layout, place: Place
) -> None:
    keys, at = section["bearings"], place / "bearings"
    described = [name for name in kinds if "rollers" in keys.get(name, {})]
    if "play" in keys:
        read_play(keys["play"], at / "play")
        if not described:
            (at / "play").refuse("applies only to bearings with `rollers`. Add those, or give `preload` (N).")
    if described and FORMULATIONS[section["formulation"]].only_the_papers_layout:
        (place / "formulation").refuse(
            f"is published, which has no rollers. Use standard, or remove {described[0]}'s."
        )
    for name in described:
        if kinds[name].rows is Rows.TAPERED and layout is not Layout.TAPERED_PAIR:
            (at / name).refuse(
                "is a lone tapered row, which nothing would hold in its seat. Make it a TRB2, or oppose it with a "
                "second TRB as a tapered_pair."
            )
        if layout is Layout.TAPERED_PAIR and "play" in keys[name]:
            (at / name / "play").refuse("belongs to the pair, whose rows share it. Move it to bearings.play.")
    if described and layout is Layout.TAPERED_PAIR:
        for name in kinds.keys() - described:
            (at / name / "rollers").refuse(
                "is missing. A tapered pair's rows squeeze each other, so give rollers to both or to neither."
            )
        if "preload" in keys:
            (at / "preload").refuse(
                "is a force, but rollers take a displacement. Give a negative `play` (m)."
            )


def _locating_bearing(kinds: dict[str, BearingType], keys: dict[str, Any], place: Place) -> str:
    stated = {name: stated_axial_stiffness(keys.get(name, {})) for name in kinds}
    able = [name for name, kind in kinds.items() if kind.carries_thrust and stated[name] != 0]
    if not able:
        described = " and ".join(f"{name} ({kind.name})" for name, kind in kinds.items())
        place.refuse(
            f"has nothing to carry thrust: {described} cannot. "
            "Make one an SRB or a TRB2, with an axial stiffness that is not 0."
        )
    chosen = keys.get("locating") or ([name for name in able if stated[name]] or able)[-1]
    if chosen not in able:
        (place / "locating").refuse(f"is {chosen}, a {kinds[chosen].name} that cannot carry thrust here.")
    return chosen


def _refuse_mechanism(arrangement: Arrangement, place: Place) -> None:
    free = free_motions(arrangement.supports())
    if X in free:
        (place / "bearings").refuse(
            "has nothing to carry thrust. Give the locating bearing an axial stiffness."
        )
    if free:
        motions = [_MOTIONS[each] for each in free if each >= ABOUT_Y] or [_MOTIONS[each] for each in free]
        place.refuse(
            f"describes a mechanism: the shaft is free to {' and '.join(motions)}. "
            "It needs two radial supports, or one with a tilt stiffness."
        )


def _refuse_beyond_the_paper(arrangement: Arrangement, place: Place) -> None:
    springs = [bearing.springs for bearing in arrangement.bearings]
    if (
        arrangement.layout is not Layout.TWO_BEARING
        or arrangement.direct_drive
        or springs[0].holds[ABOUT_Y:].any()
        or any(each.elastic[:ABOUT_Y].any() or each.coupling.any() or not each.rigid[Y] for each in springs)
    ):
        place.refuse(
            "is published, which covers only a geared shaft on two rigid bearings with a tilt spring at MB2. "
            "Use standard for this arrangement."
        )
