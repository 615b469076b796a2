$schema: http://json-schema.org/draft-07/schema#
title: Bearing
description: One main bearing. A value given here overrides the type's curve or default.
type: object
additionalProperties: false
definitions:
  size: {type: number, unit: m, exclusiveMinimum: 0, maximum: 20}
  rating: {type: number, unit: N, minimum: 1000}
  factor: {type: number, exclusiveMinimum: 0, maximum: 100}
  stiffness: {type: number, unit: N/m, minimum: 0, maximum: 1.0e+20}
  tilt:
    type: [number, array]
    unit: N m/rad
    minimum: 0
    maximum: 1.0e+20
    minItems: 2
    maxItems: 2
    items: {type: number, unit: N m/rad, minimum: 0, maximum: 1.0e+20}
  pair: {type: array, minItems: 2, maxItems: 2, items: {type: number, minimum: 0}}
  share: {type: number, minimum: 0.1, maximum: 1}
  spring: {type: number, unit: N/m, minimum: 1.0e+6, maximum: 1.0e+20}
  play:
    type: [number, array]
    unit: m
    minimum: -0.01
    maximum: 0.01
    minItems: 2
    maxItems: 2
    items: {type: number, unit: m, minimum: -0.01, maximum: 0.01}
properties:
  type: {description: "CARB, CRB, SRB, TRB, TRB2 or BALL. If left out, the geometry file's.", type: string}
  designation: {description: "A row of the `catalogue` to take values from, or just a label.", type: string}
  bore: {$ref: "#/definitions/size", description: Fixes the bearing's size. The seat must then match it.}
  outer_diameter: {$ref: "#/definitions/size", description: "If left out, the bore plus the width (our estimate)."}
  pitch_diameter: {$ref: "#/definitions/size", description: "If left out, midway between bore and outer diameter."}
  width: {$ref: "#/definitions/size", description: Face width.}
  mass: {description: Mass with housing., type: number, unit: kg, minimum: 0}
  bare_mass: {description: "Mass as a catalogue lists it, to be multiplied by `housing_factor`.", type: number, unit: kg, minimum: 0}
  housing_factor: {description: "Mass with housing over bare mass. If left out, 1 + 80/27.", type: number, minimum: 1}
  C: {$ref: "#/definitions/rating", description: Basic dynamic load rating.}
  C0: {$ref: "#/definitions/rating", description: Basic static load rating.}
  C0_over_C: {$ref: "#/definitions/factor", description: "In place of C0, for a bearing sized on curves. Large SRBs have 1.9 to 2.1."}
  Cu: {$ref: "#/definitions/rating", description: Fatigue load limit., minimum: 10}
  e: {$ref: "#/definitions/factor", description: "The Fa/Fr at which the factors switch. If left out, 0.35 or what follows from Y.", maximum: 5}
  X1: {$ref: "#/definitions/factor", description: "Radial factor up to e. If left out, 1."}
  Y1: {description: "Axial factor up to e. If left out, ISO 281's.", type: number, minimum: 0, maximum: 100}
  X2: {$ref: "#/definitions/factor", description: "Radial factor beyond e: a single row's X. If left out, ISO 281's."}
  Y2: {$ref: "#/definitions/factor", description: "Axial factor beyond e: a single row's Y. If left out, ISO 281's."}
  Y0: {$ref: "#/definitions/factor", description: "Static axial factor. If left out, ISO 76's."}
  curves:
    description: Your own fits against the bore D in metres. Those left out are the type's.
    type: object
    additionalProperties: false
    properties:
      width: {$ref: "#/definitions/pair", unit: m, description: "[a, b] in a D + b."}
      mass: {$ref: "#/definitions/pair", unit: kg, description: "[a, b] in a D^b, without housing."}
      C: {$ref: "#/definitions/pair", unit: N, description: "[a, b] in a D^b."}
      bore_range: {$ref: "#/definitions/pair", unit: m, description: The smallest and largest bore that the fits hold for.}
  tilt_stiffness:
    $ref: "#/definitions/tilt"
    description: "One value, or [about y, about z]. If left out, none; for a TRB2 3e10, which has no published source."
  radial_stiffness: {$ref: "#/definitions/stiffness", description: "If left out, rigid."}
  axial_stiffness: {$ref: "#/definitions/stiffness", description: "If left out, rigid for the locating bearing and none for the other."}
  stiffness:
    description: >
      A full matrix in shaft axes, in place of the three above: 3 by 3 for (x, y, z), or 6 by 6 with rotations.
      A 5 by 5, as a result gives it, leaves out the turn about x and acts at the bearing's middle.
    type: array
    unit: N/m, N/rad, N m/rad
    minItems: 3
    maxItems: 6
    items: {type: array, minItems: 3, maxItems: 6, items: {type: number, minimum: -1.0e+20, maximum: 1.0e+20}}
  rollers:
    description: >
      Size and rate the bearing by its rollers, in place of the curves. Without a diameter and a length, they are
      inferred from the bearing's bore, C and C0.
    type: object
    additionalProperties: false
    properties:
      diameter: {description: A roller's mean diameter., type: number, unit: m, minimum: 0.002, maximum: 1}
      length: {description: A roller's effective length., type: number, unit: m, minimum: 0.002, maximum: 2}
      contact_angle:
        description: "From 1 to 45, for an SRB, TRB or TRB2. If left out, what the bearing's e or Y implies."
        type: number
        unit: deg
        minimum: 0
      count: {description: "Rollers in one row. If left out, what `fill` gives, which need not be whole.", type: number, minimum: 6, maximum: 2000}
      pitch_diameter: {$ref: "#/definitions/size", description: "If left out, the bore plus the section's height."}
      row_spacing:
        description: "Between a TRB2's rows; negative is face to face. If left out, one row's width."
        type: number
        unit: m
        minimum: -5
        maximum: 5
      crown:
        description: "c in the profile -c Dwe ln(1 - (2x/Lwe)^2). If left out, 0.00035 for a CRB and 0.00045 if tapered."
        type: number
        minimum: 0
        maximum: 0.005
      osculation:
        description: "An SRB's or CARB's roller profile radius over the outer raceway's. If left out, 0.97."
        type: number
        minimum: 0.8
        maximum: 1
      proportions:
        description: How the bearing is built round its rollers. Those left out are the type's.
        type: object
        additionalProperties: false
        properties:
          height: {$ref: "#/definitions/share", maximum: 0.8, description: "Roller diameter over section height: 0.38 if tapered, else 0.5."}
          width: {$ref: "#/definitions/share", description: "Roller length over a row's width: CRB 0.62, tapered 0.56, SRB and CARB 0.76."}
          solidity: {$ref: "#/definitions/share", description: "Share of the envelope that is steel: CRB 0.83, tapered 0.75, SRB and CARB 0.81."}
          fill: {$ref: "#/definitions/share", description: "Share of the pitch circle that rollers take: CRB 0.78, else 0.85."}
  play:
    $ref: "#/definitions/play"
    description: >
      With `rollers`: the play in operation, as a value or [least, most]. Axial if tapered, else diametral.
      Negative is preload. If left out, 0.
  housing_stiffness:
    description: With `rollers`, springs in series that stand for housing and bedplate. Those left out are rigid.
    type: object
    additionalProperties: false
    properties:
      axial: {$ref: "#/definitions/spring", description: Along the shaft.}
      radial: {$ref: "#/definitions/spring", description: Across the shaft.}
      tilt: {$ref: "#/definitions/spring", unit: N m/rad, description: About y and z.}
