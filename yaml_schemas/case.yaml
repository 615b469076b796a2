$schema: http://json-schema.org/draft-07/schema#
title: Master file
description: WISDEM's master file, which names the three input files.
type: object
additionalProperties: false
required: [geometry_file, modeling_file, analysis_file]
properties:
  geometry_file: {description: The windIO turbine file., type: string, format: path}
  modeling_file: {description: The modeling options., type: string, format: path}
  analysis_file: {description: The analysis options., type: string, format: path}
  output_directory: {description: "Where results go, in place of `general.folder_output`.", type: string, format: path}
  output_geometry_file: {description: "Passed over: the sized turbine is written to the output folder.", type: string}
