$schema: http://json-schema.org/draft-07/schema#
title: Shaft fatigue
description: The shaft's S-N curve. See docs/shaft.md.
type: object
additionalProperties: false
definitions:
  notch: {type: number, minimum: 1, maximum: 20}
  roughness: {type: number, unit: um, minimum: 1, maximum: 1000}
  slope: {type: number, minimum: 1, maximum: 50}
properties:
  material:
    description: "Whose curve is used. If left out, iron's for a density under 7500 kg/m3 and otherwise steel's. Stiffness, density and yield strength stay the geometry file's."
    enum: [forged_steel, ductile_iron]
  tensile_strength:
    description: "Of the finished shaft. If left out, 737 MPa for steel and 360 MPa for iron, or the material's `Xt` where that is lower."
    type: number
    unit: Pa
    minimum: 1.0e+8
    maximum: 2.0e+9
  partial_factor: {description: "The safety factor on stress. If left out, 1.265.", type: number, minimum: 1, maximum: 5}
  miner_limit: {description: "The damage that is allowed in the design life. If left out, 1.", type: number, minimum: 1.0e-3, maximum: 1}
  notch_factors:
    description: By how much a notch lowers the fatigue strength.
    type: object
    additionalProperties: false
    properties:
      flange: {$ref: "#/definitions/notch", description: "At the hub's flange. If left out, a press fit's."}
      seat: {$ref: "#/definitions/notch", description: "Beside each bearing. If left out, a press fit's."}
      plain: {$ref: "#/definitions/notch", description: "Along the span. If left out, 1."}
  roughness:
    description: The surface's Rz.
    type: object
    additionalProperties: false
    properties:
      seat: {$ref: "#/definitions/roughness", description: "At the flange and the seats. If left out, 12.5 for iron, and 1 for steel, whose press-fit factor holds the surface."}
      plain: {$ref: "#/definitions/roughness", description: "Along the span. If left out, 25 for steel and 125 for iron."}
  casting_quality: {description: "Iron's quality level j. Each level past 1 takes 15 % of the strength. If left out, 3.", type: integer, minimum: 1, maximum: 5}
  curve:
    description: Your own curve for the plain shaft, in place of the material's. The notch factors and the partial factor divide its strength.
    type: object
    additionalProperties: false
    required: [strength, slope]
    properties:
      strength: {description: "The stress amplitude at the knee, at zero mean stress.", type: number, unit: Pa, minimum: 1.0e+6, maximum: 2.0e+9}
      slope: {$ref: "#/definitions/slope", description: The exponent m over the knee.}
      cycles: {description: "The cycles at the knee. If left out, a million.", type: number, minimum: 1.0e+3, maximum: 1.0e+10}
      second_slope: {$ref: "#/definitions/slope", description: "The exponent under the knee. If left out, 2m - 1.", maximum: 99}
      mean_stress_factor: {description: "The strength lost for each unit of mean stress. If left out, the material's.", type: number, minimum: 0, maximum: 1}
      shear_ratio: {description: "Strength in shear over that in bending. If left out, 0.577 for steel and 0.65 for iron.", type: number, minimum: 0.1, maximum: 1}
