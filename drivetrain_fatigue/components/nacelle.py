"""The bedplate or the nose under every ultimate case, and the nacelle's mass."""

import numpy as np

from drivetrain_fatigue.checks.base import Setting
from drivetrain_fatigue.components.base import PureComponent
from drivetrain_fatigue.components.variables import VARIABLES, Variable, by_load_case
from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Values
from drivetrain_fatigue.physics.nacelle.bedplate import Bedplate
from drivetrain_fatigue.physics.nacelle.frame import element_count, frame_inputs, frame_of

# They have DrivetrainSE's names and units.
NACELLE_VARIABLES = {
    "overhang": Variable("m", "From the tower's axis to the rotor apex, level", 12.0),
    "drive_height": Variable("m", "From the tower's top up to the rotor apex", 5.6),
    "hub_diameter": Variable("m", "Hub's diameter", 8.0),
    "D_top": Variable("m", "Tower's diameter at its top", 6.5),
    "L_gearbox": Variable("m", "Gearbox's length", 3.6),
    "L_hss": Variable("m", "High-speed shaft's length", 1.5),
    "R_generator": Variable("m", "Generator's radius, which sets the cover's size", 1.8),
    "access_diameter": Variable("m", "Least opening through the nose", 1.0),
    "bedplate_flange_width": Variable("m", "Width of the bedplate's I-beams", 1.5),
    "bedplate_flange_thickness": Variable("m", "Their flanges' thickness", 0.1),
    "bedplate_web_thickness": Variable("m", "Their web's thickness", 0.05),
    "nose_wall_thickness": Variable("m", "Nose's wall at its root and under MB1", (0.1, 0.1)),
    "bedplate_wall_thickness": Variable(
        "m", "Curved bedplate's wall, from the tower to the nose", (0.05,) * 4
    ),
    "bedplate_E": Variable("Pa", "Bedplate's Young's modulus", 200e9),
    "bedplate_G": Variable("Pa", "Bedplate's shear modulus", 79e9),
    "bedplate_rho": Variable("kg/m**3", "Bedplate's density", 7850.0),
    "bedplate_Xy": Variable("Pa", "Bedplate's yield strength", 345e6),
    "rho_fiberglass": Variable("kg/m**3", "Cover's density", 1940.0),
    **{
        f"{part}_mass": Variable("kg", desc, 1e4)
        for part, desc in (
            ("hss", "High-speed shaft's mass"),
            ("brake", "Brake's mass"),
            ("generator", "Generator's mass"),
            ("generator_stator", "Mass of a direct-drive generator's stator"),
            ("other", "Mass that stands over the tower, such as the yaw system"),
            ("remaining", "Nacelle's mass that the shaft, the bearings and the bedplate do not move"),
        )
    },
}
_LEAST_WEB = 0.02  # m; WISDEM's layout needs some web
_COVER_THICKNESS, _COVER_ROOM = 0.02, 1.1  # m and a factor, as in WISDEM


class FrameComponent(PureComponent):
    """Declares what a frame reads."""

    def initialize(self) -> None:
        self.options.declare("setting", types=Setting, recordable=False)

    def takes_frame(self, *others: str) -> list[str]:
        """Gives the names of all its inputs but the ultimate loads."""
        setting = self.options["setting"]
        names = list(dict.fromkeys([*frame_inputs(setting.arrangement), "bedplate_Xy", *others]))
        for name in names:
            units, desc, val = (VARIABLES | NACELLE_VARIABLES)[name]
            self.takes_array(name, np.array(val), units, desc)
        for name in ("ultimate_reactions", "M_hub"):
            units, desc, val = by_load_case(setting.arrangement, setting.ultimate_cases)[name]
            self.takes_array(name, np.array(val), units, desc)
        return names


class NacelleFrame(FrameComponent):
    """What lets the bedplate or the nose be sized together with the shaft, with exact partials.

    Parameters
    ----------
    setting : Setting
        A case's `setting`.

    Notes
    -----
    Takes the shaft's lengths, `msa_mass`, `ultimate_reactions`, `M_hub`, and `NACELLE_VARIABLES` in SI. Gives
    `nacelle_mass` (kg); `constr_bedplate` (elements, load cases), the factored stress over the yield strength; and in m
    WISDEM's `constr_length` and `constr_height`, with `constr_access` and `constr_ecc` for a direct drive.
    """

    def setup(self) -> None:
        setting = self.options["setting"]
        arrangement = setting.arrangement
        around_nose = ("lss_diameter", "lss_wall_thickness", "access_diameter") * arrangement.direct_drive
        names = self.takes_frame("msa_mass", "remaining_mass", "R_generator", "rho_fiberglass", *around_nose)
        self.gives_array("nacelle_mass", (), "kg", "Nacelle's mass", names)
        shape = (element_count(arrangement), setting.ultimate_columns)
        desc = "Factored von Mises stress over the yield strength: elements by load cases; at most 1"
        self.gives_array("constr_bedplate", shape, None, desc, [*names, "ultimate_reactions", "M_hub"])
        self.gives_array("constr_length", (), "m", "Length to spare at the tower; at least 0", names)
        self.gives_array("constr_height", (), "m", "Height left for the bedplate; at least 0", names)
        if arrangement.direct_drive:
            self.gives_array(
                "constr_access", (2, 2), "m", "Room round the nose, and in it; at least 0", names
            )
            self.gives_array("constr_ecc", (), "m", "Bedplate's length less its height; at least 0", names)

    def evaluate(self, values: Values) -> dict[str, Array]:
        setting = self.options["setting"]
        frame = frame_of(setting.arrangement, values)
        results = {
            "constr_bedplate": frame.response.von_mises * (setting.gamma / values["bedplate_Xy"]),
            "constr_length": frame.reach,
        }
        if isinstance(frame, Bedplate):
            covered, results["constr_height"] = (
                values["overhang"] + values["D_top"],
                frame.web_height - _LEAST_WEB,
            )
        else:
            covered, results["constr_height"] = frame.length, frame.height
            nose, access = values["nose_diameter"], values["access_diameter"]
            around = values["lss_diameter"] - 2.0 * values["lss_wall_thickness"] - nose[::-1] - 0.25 * access
            results["constr_access"] = dual.stack(
                [around, nose - 2.0 * values["nose_wall_thickness"] - access]
            )
            results["constr_ecc"] = frame.length - frame.height
        radius = values["R_generator"]
        length, width, height = (
            _COVER_ROOM * size
            for size in (covered, 2.0 * radius, radius + dual.maximum(radius, frame.height))
        )
        cover = (
            2.0
            * (length * width + length * height + width * height)
            * _COVER_THICKNESS
            * values["rho_fiberglass"]
        )
        return results | {"nacelle_mass": values["msa_mass"] + frame.mass + cover + values["remaining_mass"]}
