"""A whole checked input."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from drivetrain_fatigue.checks import CHECKS
from drivetrain_fatigue.checks.base import Constraint, Setting
from drivetrain_fatigue.checks.life import LifeRequirement, life_requirements
from drivetrain_fatigue.design_variables import DESIGN_VARIABLES
from drivetrain_fatigue.design_variables.base import Design, FreeVariable
from drivetrain_fatigue.inputs.analysis import Analysis, read_analysis
from drivetrain_fatigue.inputs.arrangement import read_arrangement
from drivetrain_fatigue.inputs.catalogue import Catalogue, read_catalogue
from drivetrain_fatigue.inputs.documents import SECTION, Documents, read_documents
from drivetrain_fatigue.inputs.examples import case_files
from drivetrain_fatigue.inputs.generator import must_fit_generator
from drivetrain_fatigue.inputs.lubrication import read_operations
from drivetrain_fatigue.inputs.rotor_mass import rotor_mass_range
from drivetrain_fatigue.inputs.shaft_fatigue import read_fatigue_model
from drivetrain_fatigue.inputs.surroundings import Surroundings
from drivetrain_fatigue.inputs.values import Sourced, from_file, read_values
from drivetrain_fatigue.loads.request import LoadRequest
from drivetrain_fatigue.physics.arrangement import Arrangement
from drivetrain_fatigue.physics.life.operation import Operation
from drivetrain_fatigue.physics.shaft.fatigue.stations import FatigueModel

_CLASS_MEAN_WIND = {"I": 10.0, "II": 8.5, "III": 7.5, "IV": 6.0, 1: 10.0, 2: 8.5, 3: 7.5, 4: 6.0}


@dataclass(frozen=True, eq=False)
class Case:
    """A checked input. Make one with `read_case`, and others from it with `with_changes`.

    Attributes
    ----------
    arrangement : Arrangement
        The bearings and the layout. Most components take it as an option.
    values : dict
        The starting value of each of the Group's inputs, in that input's unit.
    ultimate_loads : ndarray, shape (cases, 6)
        (Fx, Fy, Fz, Mx, My, Mz) of the rotor on the shaft at its apex, in fixed shaft axes, N and N m, unfactored.
    operations : tuple of Operation
        Each bearing's lubrication and temperature.
    """

    documents: Documents
    arrangement: Arrangement
    sourced: Mapping[str, Sourced]  # by the Group's input names
    analysis: Analysis
    catalogue: Catalogue | None
    known: Mapping[str, Sourced] = field(default_factory=dict)  # what WISDEM has supplied
    # Cases by (Fx, Fy, Fz, Mx, My, Mz), from the runs or from WISDEM's rotor. They follow the file's.
    added_ultimate_loads: np.ndarray = field(default_factory=lambda: np.empty((0, 6)))
    added_ultimate_names: tuple[str, ...] = ()  # of the first of those
    reading_warnings: tuple[str, ...] = ()  # about the files that those came from
    surroundings: Surroundings = field(default_factory=Surroundings)

    @property
    def section(self) -> dict[str, Any]:
        return self.documents.modeling.checked[SECTION]

    @property
    def name(self) -> str:
        return self.documents.geometry.checked["name"]

    @property
    def scope(self) -> str:
        return self.section["scope"]

    @property
    def safety_factors(self) -> dict[str, Sourced]:
        names = ("gamma_f", "gamma_m", "gamma_n")
        return {name: from_file(self.documents.modeling, f"WISDEM.DriveSE.{name}") for name in names}

    @property
    def gamma(self) -> float:
        return self.setting.gamma

    @cached_property
    def ultimate_loads(self) -> np.ndarray:
        """Cases by (Fx, Fy, Fz, Mx, My, Mz) at the apex."""
        listed = [[*each["force"], *each["moment"]] for each in self.section["ultimate_loads"]]
        return np.vstack([np.reshape(listed, (-1, 6)), self.added_ultimate_loads])

    @property
    def ultimate_names(self) -> list[str]:
        """Empty for a case that has none."""
        names = [
            *(each.get("name", "") for each in self.section["ultimate_loads"]),
            *self.added_ultimate_names,
        ]
        return names + [""] * (self.ultimate_case_count - len(names))

    @property
    def ultimate_case_count(self) -> int:
        return len(self.ultimate_loads)

    @property
    def constraint_flags(self) -> dict[str, Any]:
        rules = self.documents.analysis.checked["constraints"]["drivetrain"]
        return rules | {
            "nose_length": {"flag": must_fit_generator(self.documents, self.arrangement.direct_drive)}
        }

    @cached_property
    def values(self) -> dict[str, Any]:
        """The starting value of each of the Group's inputs."""
        rules = self.constraint_flags
        return {
            **{name: np.array(each.value, dtype=float)[()] for name, each in self.sourced.items()},
            **{
                name: value
                for check in CHECKS
                for name, value in check.inputs(rules.get(check.key, {})).items()
            },
            **self.surroundings.values,
            "F_hub": self.ultimate_loads.T[:3].copy(),
            "M_hub": self.ultimate_loads.T[3:].copy(),
        }

    @cached_property
    def setting(self) -> Setting:
        """What the checks may know."""
        return Setting(
            self.arrangement,
            self.constraint_flags,
            self.documents.analysis.place / "constraints.drivetrain",
            self.section,
            self.documents.modeling.place / SECTION,
            {name: factor.value for name, factor in self.safety_factors.items()},
            self.ultimate_case_count,
        )

    @cached_property
    def constraints(self) -> tuple[Constraint, ...]:
        """Every one that can be rated, whether it is on or off."""
        own = (found for check in CHECKS for found in check.constraints(self.values, self.setting))
        return (*own, *self.surroundings.constraints)

    @property
    def variables(self) -> tuple[FreeVariable, ...]:
        """What an optimiser varies."""
        return (*self.analysis.variables, *self.surroundings.variables)

    @cached_property
    def requirements(self) -> tuple[LifeRequirement, ...]:
        return life_requirements(self.setting)

    @cached_property
    def operations(self) -> tuple[Operation, ...]:
        """Each bearing's lubrication and temperature. Empty where only basic life is wanted."""
        return read_operations(self.documents, self.arrangement)

    @cached_property
    def fatigue_model(self) -> FatigueModel:
        """The shaft's S-N curves."""
        return read_fatigue_model(self.documents, self.arrangement)

    @property
    def life_rpm(self) -> float | None:
        """The speed at which every bin's life is counted, where the formulation has one."""
        return float(self.values["rated_rpm"]) if self.arrangement.formulation.at_rated_speed else None

    @cached_property
    def load_request(self) -> LoadRequest:
        assembly = self.documents.geometry.checked["assembly"]
        environment = self.documents.modeling.checked["Environment"]
        if assembly["cut_in_wind_speed"] >= assembly["cut_out_wind_speed"]:
            (self.documents.geometry.place / "assembly.cut_in_wind_speed").refuse(
                "must be under cut_out_wind_speed."
            )
        return LoadRequest(
            section=self.section["fatigue_loads"],
            origin=str(self.documents.modeling.place / SECTION / "fatigue_loads"),
            cut_in=assembly["cut_in_wind_speed"],
            cut_out=assembly["cut_out_wind_speed"],
            rated_power=assembly.get("rated_power"),
            rated_rpm=float(self.values["rated_rpm"]) if "rated_rpm" in self.values else None,
            upwind=self.arrangement.upwind,
            platform_motion=self.section["platform_motion"],
            default_wind_mean=environment["V_mean"] or self._class_mean_wind(assembly),
            default_wind_shape=environment["weib_shape_parameter"],
            extra_channels=tuple(dict.fromkeys(each.channel for each in self.operations if each.channel)),
            gamma_f=self.safety_factors["gamma_f"].value,
        )

    def _class_mean_wind(self, assembly: dict[str, Any]) -> float | None:
        """WISDEM takes class I where none is given. On our own we ask for the wind instead."""
        is_whole = self.scope == "turbine" or "estimate" in self.section["fatigue_loads"]
        return _CLASS_MEAN_WIND.get(assembly.get("turbine_class", "I" if is_whole else ""))

    @property
    def rotor_mass(self) -> tuple[float, float] | None:
        """The least and the most that the rotor can weigh by the input, in kg."""
        if given := self.section["fatigue_loads"].get("estimate", {}).get("rotor_mass"):
            return given, given
        stated = rotor_mass_range(self.documents.geometry.checked)
        if "rotor_mass" not in self.known:
            return stated
        computed = float(self.known["rotor_mass"].value)  # WISDEM's hub is often lighter than a simulation's
        return computed, max(computed, *(stated or ()), computed)

    @property
    def input_paths(self) -> list[Path]:
        return [*self.documents.paths, *([self.catalogue.path] if self.catalogue else [])]

    def with_changes(self, changes: Mapping[str, Any]) -> "Case":
        """Give the case with other values for some input keys.

        Parameters
        ----------
        changes : mapping
            Values by dotted key, in that key's unit, such as `{"bearings.mb2.e": 0.4}`. None removes a key.

        Returns
        -------
        Case
        """
        changed = build_case(self.documents.with_changes(changes), self.known, self.catalogue)
        return replace(
            changed,
            added_ultimate_loads=self.added_ultimate_loads,
            added_ultimate_names=self.added_ultimate_names,
            reading_warnings=self.reading_warnings,
            surroundings=self.surroundings,
        )

    def with_design(self, design: Design) -> "Case":
        """The case with this design in its input keys. A value that rounding left past what can be built is trimmed."""
        values = self.values | design
        changes: dict[str, Any] = {}
        for variable in DESIGN_VARIABLES:
            if variable.name in values and (
                variable.name in design or np.isfinite(variable.most(values)).all()
            ):
                entries = np.minimum(values[variable.name], variable.most(values))
                changes |= variable.changes(entries, self.arrangement)
        around = {
            name: np.squeeze(values[name])[()] if name in design else given
            for name, given in self.surroundings.values.items()
        }
        around |= {free.name: np.squeeze(values[free.name])[()] for free in self.surroundings.variables}
        return replace(self.with_changes(changes), surroundings=replace(self.surroundings, values=around))


def build_case(
    documents: Documents, known: Mapping[str, Sourced] | None = None, catalogue: Catalogue | None = None
) -> Case:
    """In turbine scope, values that only WISDEM can supply stay out of the case until `known` has them."""
    for document in (documents.geometry, documents.modeling, documents.analysis):
        _ = document.checked  # so that errors come in the order of the files
    wanted = documents.modeling.checked[SECTION].get("catalogue")
    if wanted is None:
        catalogue = None
    elif catalogue is None or catalogue.path != Path(wanted["file"]):
        catalogue = read_catalogue(Path(wanted["file"]))
    arrangement = read_arrangement(documents, catalogue)
    sourced = read_values(documents, arrangement, known or {})
    analysis = read_analysis(documents.analysis, sourced, arrangement)
    case = Case(documents, arrangement, sourced, analysis, catalogue, known or {})
    _ = case.requirements, case.constraints, case.load_request  # refuse bad input before loads are read
    return case


def read_case(
    *files: str | Path, changes: Mapping[str, Any] | None = None, example: str | None = None
) -> Case:
    """Read and check a case.

    Parameters
    ----------
    *files : str or Path
        A master file, or the geometry, modeling and analysis files. With none, the built-in example.
    changes : mapping, optional
        Values for input keys, as `Case.with_changes` takes them.
    example : str, optional
        A built-in case in place of the files: "curves" or "rollers".

    Returns
    -------
    Case

    Raises
    ------
    InputError
        For bad input, naming the file, the key and the cure.
    """
    return build_case(read_documents(*case_files(files, example)).with_changes(changes or {}))
