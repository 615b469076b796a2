$schema: http://json-schema.org/draft-07/schema#
title: Site
description: Weigh the runs for a measured site in place of the bins' probabilities. See docs/site.md.
type: object
additionalProperties: false
required: [file]
properties:
  file:
    description: Ten-minute records, or a table of turbines. A file, a folder or a glob, or a list of them.
    type: [string, array]
    format: glob
    minItems: 1
    items: {type: string, format: glob}
  turbine:
    description: A turbine's name, or `worst` for the one with the shortest life. If left out, the mean damage of all.
    type: string
  columns:
    description: "Headers that are not found by name, by role, as in `{wind: V10, wind_std: V10s}`."
    type: object
    additionalProperties: {type: string}
  day_first: {description: Whether 01/02/2024 is 1 February. Needed only where no date shows it., type: boolean}
  sheet: {description: "The workbook's sheet. If left out, the first that holds a table.", type: string}
