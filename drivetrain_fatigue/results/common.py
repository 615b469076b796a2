"""The parts that several results share. Values are in SI, and lives in years of 8766 h."""

from typing import Any, NotRequired, TypedDict


class InputFile(TypedDict):
    """A file that the result was made from."""

    role: str  # geometry, modeling, analysis, catalogue, loads or site
    path: str
    sha256: str


class InputValue(TypedDict):
    """A value that the model started from."""

    value: Any  # a number, or a list of them
    unit: str
    source: str  # the file and key, WISDEM's part, or "default"


class Inputs(TypedDict):
    """What the result was made from."""

    values: dict[str, InputValue]
    changes: dict[str, Any]  # keys that were set for this run
    runs: int
    samples: int
    files: list[InputFile]


class ModelChoices(TypedDict):
    """Which model gave the result."""

    scope: str
    formulation: str
    beam: str
    arrangement: str
    drive: str  # geared or direct
    rotor: str  # upwind or downwind
    platform_motion: bool
    mounting: NotRequired[str]  # of a tapered pair with rollers: back_to_back or face_to_face


class WindBin(TypedDict):
    """An operating condition, whose runs are pooled."""

    probability: float  # share of the year
    wind_speed: float | None  # m/s
    kind: str  # production, idling or event
