WISDEM:
  DriveSE:
    gamma_f: 1.35
    gamma_m: 1.3
    gamma_n: 1.0
DrivetrainFatigue:
  formulation: standard
  shaft:
    hub_offset: 3.97
    gearbox_offset: 0.5
    carrier_mass: 27745.0
    rated_rpm: 7.56
  bearings:
    mb1:
      type: CRB
    mb2:
      type: TRB2
      e: 0.4
  ultimate_loads:
  - force: [5390000.0, 1360000.0, 5570000.0]
    moment: [52510000.0, 107460000.0, 99480000.0]
  fatigue_loads:
    bins:
    - wind_speed: 5
      probability: 0.17804
      files: <ROOT>/drivetrain_fatigue/example/loads/dlc12_B_u05.outb
    - wind_speed: 7
      probability: 0.14879
      files: <ROOT>/drivetrain_fatigue/example/loads/dlc12_B_u07.outb
    - wind_speed: 9
      probability: 0.14898
      files: <ROOT>/drivetrain_fatigue/example/loads/dlc12_B_u09.outb
    - wind_speed: 11
      probability: 0.13322
      files: <ROOT>/drivetrain_fatigue/example/loads/dlc12_B_u11.outb
    - wind_speed: 13
      probability: 0.10821
      files: <ROOT>/drivetrain_fatigue/example/loads/dlc12_B_u13.outb
    - wind_speed: 15
      probability: 0.08061
      files: <ROOT>/drivetrain_fatigue/example/loads/dlc12_B_u15.outb
    - wind_speed: 17
      probability: 0.05541
      files: <ROOT>/drivetrain_fatigue/example/loads/dlc12_B_u17.outb
    - wind_speed: 19
      probability: 0.03528
      files: <ROOT>/drivetrain_fatigue/example/loads/dlc12_B_u19.outb
    - wind_speed: 21
      probability: 0.02087
      files: <ROOT>/drivetrain_fatigue/example/loads/dlc12_B_u21.outb
    - wind_speed: 23
      probability: 0.01496
      files: <ROOT>/drivetrain_fatigue/example/loads/dlc12_B_u23.outb
