WISDEM:
  DriveSE: {gamma_f: 1.35, gamma_m: 1.3, gamma_n: 1.0}
DrivetrainFatigue:
  formulation: standard
  shaft: {hub_offset: 3.97, gearbox_offset: 0.5, carrier_mass: 27745.0, rated_rpm: 7.56}
  bearings:
    play: [-0.8e-3, -0.4e-3]  # the pair's axial play; illustrative
    mb1:
      type: TRB
      rollers: {diameter: 0.11, length: 0.2, contact_angle: 15.0}
    mb2:
      type: TRB
      rollers: {diameter: 0.11, length: 0.2, contact_angle: 15.0}
  ultimate_loads:
    - {force: [5.39e+6, 1.36e+6, 5.57e+6], moment: [52.51e+6, 107.46e+6, 99.48e+6]}
  fatigue_loads:
    bins:  # Rayleigh, mean 10 m/s, edges at 3, 6, 8 ... 22, 25 m/s
      - {wind_speed: 5, probability: 0.17804, files: ../loads/dlc12_B_u05.outb}
      - {wind_speed: 7, probability: 0.14879, files: ../loads/dlc12_B_u07.outb}
      - {wind_speed: 9, probability: 0.14898, files: ../loads/dlc12_B_u09.outb}
      - {wind_speed: 11, probability: 0.13322, files: ../loads/dlc12_B_u11.outb}
      - {wind_speed: 13, probability: 0.10821, files: ../loads/dlc12_B_u13.outb}
      - {wind_speed: 15, probability: 0.08061, files: ../loads/dlc12_B_u15.outb}
      - {wind_speed: 17, probability: 0.05541, files: ../loads/dlc12_B_u17.outb}
      - {wind_speed: 19, probability: 0.03528, files: ../loads/dlc12_B_u19.outb}
      - {wind_speed: 21, probability: 0.02087, files: ../loads/dlc12_B_u21.outb}
      - {wind_speed: 23, probability: 0.01496, files: ../loads/dlc12_B_u23.outb}
