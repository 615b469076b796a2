$schema: http://json-schema.org/draft-07/schema#
title: Fatigue loads
description: The loads, given as `bins` or `files`, or else to `estimate`. See docs/loads.md.
type: object
additionalProperties: false
definitions:
  files:
    type: [string, array]
    format: glob
    minItems: 1
    items: {type: string, format: glob}
  channel:
    type: [string, integer, object]
    minimum: 1
    additionalProperties: false
    required: [name]
    properties:
      name:
        description: The channel's name in the file, or its number, counted from 1.
        type: [string, integer]
        minimum: 1
      unit:
        description: The channel's unit, where the file gives none or a wrong one.
        type: string
      sign:
        description: With -1, the channel points against the shaft axis that it is mapped to.
        enum: [1, -1]
        default: 1
  bearing:
    type: object
    additionalProperties: false
    required: [Fy, Fz]
    properties:
      Fx: {$ref: "#/definitions/channel", description: The channel of the axial force. Zero if left out.}
      Fy: {$ref: "#/definitions/channel", description: The channel of the side force.}
      Fz: {$ref: "#/definitions/channel", description: The channel of the upward force.}
      My: {$ref: "#/definitions/channel", description: The channel of the moment about y. Zero if left out.}
      Mz: {$ref: "#/definitions/channel", description: The channel of the moment about z. Zero if left out.}
properties:
  bins:
    description: Operating conditions, each with its runs and its share of the year.
    type: array
    minItems: 1
    items:
      type: object
      additionalProperties: false
      required: [files]
      properties:
        wind_speed:
          description: The bin's mean wind speed. If left out, the mean of its runs.
          type: number
          unit: m/s
          minimum: 0
        probability:
          description: The bin's share of the year. Shares are never rescaled; the rest is standstill.
          type: number
          minimum: 0
          maximum: 1
        events_per_year:
          description: In place of a probability, how often the event that these runs simulate happens.
          type: number
          unit: 1/year
          minimum: 0
        kind:
          description: What the turbine does. If left out, event with `events_per_year` and otherwise production.
          enum: [production, idling, event]
        files:
          $ref: "#/definitions/files"
          description: The bin's runs, as a file, folder or glob, or a list of them. They are pooled.
  files:
    $ref: "#/definitions/files"
    description: >-
      Runs to bin by wind speed, as a file, folder or glob, or a list of them.
      They are power production, unless their speed and torque, or a WEIS case matrix, say otherwise.
  estimate:
    description: With no runs, estimate the loads from the windIO rotor. See docs/estimate.md.
    type: object
    additionalProperties: false
    properties:
      wind_speeds:
        description: "The runs' mean wind speeds. If left out, every 2 m/s from 1 m/s over cut-in."
        type: array
        minItems: 1
        maxItems: 200
        items: {type: number, unit: m/s, minimum: 1, maximum: 40}
      seeds:
        description: "How many runs each wind speed gets, or a list of their seeds. If left out, 4."
        type: [integer, array]
        minimum: 1
        maximum: 2000
        minItems: 1
        items: {type: integer, minimum: 0, maximum: 1000000000}
      I_ref: {description: "Reference turbulence intensity. If left out, that of the turbine's class.", type: number, minimum: 0, maximum: 0.5}
      shear_exponent: {description: "Of the wind's profile. If left out, `Environment.shear_exp`, or 0.2.", type: number, minimum: -0.5, maximum: 1}
      rotor_mass: {description: "Blades and hub. If left out, WISDEM's.", type: number, unit: kg, minimum: 100, maximum: 1.0e+7}
      ultimate_factor: {description: "Multiplies the estimated ultimate cases. With 0 there are none. If left out, 1.", type: number, minimum: 0, maximum: 10}
  wind:
    description: The Weibull wind that weighs `files` or `estimate`. If left out, that of the turbine's wind class.
    type: object
    additionalProperties: false
    required: [mean]
    properties:
      mean: {description: Annual mean wind speed at hub height., type: number, unit: m/s, minimum: 0.1, maximum: 50}
      shape: {description: Weibull shape factor., type: number, minimum: 0.5, maximum: 20, default: 2.0}
  events_per_year:
    description: With `files` and a WEIS case matrix, how often each event happens, by load case (such as 3.1).
    type: object
    additionalProperties: {type: number, unit: 1/year, minimum: 0}
  turbulence:
    description: >-
      The turbulence that the runs were simulated with, for life maps and sites.
      If left out, each run's is measured from its wind channel.
    type: array
    minItems: 1
    items:
      type: object
      additionalProperties: false
      required: [I_ref, files]
      properties:
        I_ref: {description: "Reference turbulence intensity, as a fraction.", type: number, minimum: 0, maximum: 1}
        files: {$ref: "#/definitions/files", description: The runs at this level.}
  turbine:
    description: Which turbine of a FAST.Farm simulation to take, as in the file name `farm.T3.outb`.
    type: integer
    minimum: 1
  table_years:
    description: >-
      How many years of operation the load-duration or load-revolution tables under `files` stand for.
      If left out, tables that hold between a half and a whole year stand for one.
    type: number
    unit: years
    exclusiveMinimum: 0
    maximum: 1000
  skip_seconds:
    description: Start-up to drop, counted from each file's first sample.
    type: number
    unit: s
    minimum: 0
    default: 0.0
  gauge_distance:
    description: >-
      How far downwind of the rotor apex the bending moments were taken, signed as OpenFAST's ShftGagL.
      It applies to LSSGagM* channels and to channels named or mapped as My and Mz.
    type: number
    unit: m
    minimum: -50
    maximum: 50
  azimuth_offset:
    description: The azimuth at which the rotating z axis points up, as OpenFAST's AzimB1Up.
    type: number
    unit: deg
    minimum: -360
    maximum: 360
    default: 0.0
  frame:
    description: Whether the channels named or mapped as Fy, Fz, My and Mz turn with the rotor.
    enum: [fixed, rotating]
    default: fixed
  channels:
    description: Which channel holds each quantity, where its name is not a known one.
    type: object
    additionalProperties: false
    properties:
      time: {$ref: "#/definitions/channel", description: Time.}
      duration: {$ref: "#/definitions/channel", description: "In a table of load levels, the time at each."}
      share: {$ref: "#/definitions/channel", description: "In a table of load levels, each one's share of the year."}
      revolutions: {$ref: "#/definitions/channel", description: "In a table of load levels, the revolutions at each."}
      safety_factor: {$ref: "#/definitions/channel", description: "In a table of extremes, each row's factor."}
      Fx: {$ref: "#/definitions/channel", description: "Thrust, positive downwind."}
      Fy: {$ref: "#/definitions/channel", description: "Side force, positive to the left looking downwind."}
      Fz: {$ref: "#/definitions/channel", description: "Upward force, with the rotor's weight in it."}
      Mx: {$ref: "#/definitions/channel", description: Torque.}
      My: {$ref: "#/definitions/channel", description: Bending moment about y.}
      Mz: {$ref: "#/definitions/channel", description: Bending moment about z.}
      rpm: {$ref: "#/definitions/channel", description: "Rotor speed, in any unit."}
      azimuth: {$ref: "#/definitions/channel", description: "Rotor azimuth, clockwise looking downwind."}
      wind: {$ref: "#/definitions/channel", description: Wind speed at hub height.}
      platform_pitch: {$ref: "#/definitions/channel", description: "Platform pitch, positive leaning downwind."}
      ax: {$ref: "#/definitions/channel", description: "Nacelle acceleration along x, without gravity."}
      ay: {$ref: "#/definitions/channel", description: "Nacelle acceleration along y, without gravity."}
      az: {$ref: "#/definitions/channel", description: "Nacelle acceleration along z, without gravity."}
      alpha_y: {$ref: "#/definitions/channel", description: Nacelle angular acceleration about y.}
      alpha_z: {$ref: "#/definitions/channel", description: Nacelle angular acceleration about z.}
  bearing_forces:
    description: Channels with the shaft's loads on each bearing, in the fixed frame, to rate in place of hub loads.
    type: object
    additionalProperties: false
    properties:
      mb1: {$ref: "#/definitions/bearing", description: The bearing nearer the rotor.}
      mb2: {$ref: "#/definitions/bearing", description: The bearing farther from the rotor.}
  ultimate:
    description: Add the simultaneous loads at each extreme of the runs to the ultimate cases.
    type: object
    additionalProperties: false
    properties:
      load_factor:
        description: Multiplies the extremes. The stress check applies gamma_f on top of it.
        type: number
        exclusiveMinimum: 0
        maximum: 100
        default: 1.0
      files:
        $ref: "#/definitions/files"
        description: The runs to search, or tables of extremes. If left out, all those that `bins` or `files` names.
      factored:
        description: Whether the loads in a table of extremes already hold their safety factors. A table needs it.
        type: boolean
