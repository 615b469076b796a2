general:
  folder_output: <ROOT>/drivetrain_fatigue/example/outputs
  fname_output: main_shaft
merit_figure: msa_mass
design_variables:
  drivetrain:
    distance_hub_mb:
      flag: true
      lower_bound: 0.1
      upper_bound: 5.0
    distance_mb_mb:
      flag: true
      lower_bound: 0.1
      upper_bound: 8.0
    lss_diameter:
      flag: true
      lower_bound: 1.0
      upper_bound: 5.0
    lss_wall_thickness:
      flag: true
      lower_bound: 0.004
      upper_bound: 0.5
constraints:
  drivetrain:
    lss:
      flag: true
    shaft_deflection:
      flag: true
      upper_bound: 0.0005
    shaft_angle:
      flag: true
      upper_bound: 0.0573
    bearing_spacing:
      flag: true
    mb1_life:
      flag: true
    mb2_life:
      flag: true
      reliability: 92
driver:
  optimization:
    flag: true
    solver: SLSQP
    tol: 1.0e-06
    max_iter: 100
