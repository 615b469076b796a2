name: 15 MW medium-speed
assembly:
  drivetrain: geared
  rotor_orientation: upwind
  rated_power: 15000000.0
  lifetime: 25.0
  cut_in_wind_speed: 3.0
  cut_out_wind_speed: 25.0
components:
  drivetrain:
    outer_shape:
      uptilt: 6.0
      distance_hub_mb: 0.3486591231412208
      distance_mb_mb: 8.0
    gearbox:
      gear_ratio: 49.6
    lss:
      diameter: [3.8790148285166723, 4.430714415850386]
      wall_thickness: [0.07381575368252705, 0.04035673511559297]
      material: steel_drive
materials:
- name: steel_drive
  E: 205000000000.0
  G: 80000000000.0
  rho: 7850.0
  Xy: 485000000.0
  Xt: 814000000.0
