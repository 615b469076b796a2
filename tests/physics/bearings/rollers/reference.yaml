# N, mm, rad, MPa, kg and millions of turns, unless a key says otherwise. Tolerances are relative.
# Computed values, and each `trial`, come from a separate NumPy model that sums over stations round the ring.

# GOST 18855-2013 (ISO 281), Table 7.
fc_table:
  tolerance: 0.002
  by_gamma: {0.01: 52.1, 0.02: 60.8, 0.03: 66.5, 0.05: 74.1, 0.1: 84.2, 0.15: 88.2, 0.2: 88.7, 0.25: 87.0, 0.3: 83.8}

# Straight rollers. Oswald et al., NASA/TM-2012-217115, and NSK report E728g.
load_distribution:
  stribeck_zero_clearance: {value: 4.084, tolerance: 0.001, trial: 4.085}
  Jr_half_zone: {value: 0.2451, tolerance: 0.003, trial: 0.2448}
  Fa_over_Fr_tan_alpha_half_zone: {value: 1.26, tolerance: 0.003, trial: 1.258}
  pressure_at_Q_5C0_over_Z: {value: 4000, tolerance: 0.01, trial: 4020}
  stribeck_with_clearance:
    bearing: {Z: 14, Dwe: 13, Lwe: 11.05, Dpw: 70.65, Fr: 6940}
    cases:
    - {clearance: 0.045, value: 5.876, trial: 5.774}
    - {clearance: -0.02, value: 5.897, trial: 5.733}
    tolerance: 0.04
  life_factor_by_clearance:
    G: [-0.0025, -0.0013, 0.002, 0.005, 0.01]
    value: [0.55, 1.139, 0.819, 0.607, 0.368]
    trial: [0.538, 1.147, 0.762, 0.561, 0.394]
    tolerance: 0.1

# A Romax DT 2021 report in the GitHub repository shiva01910/BearingLifeCalculation16281.
# Dwe and Dpw are inferred from its Qci and Qce.
romax_cylindrical:
  bearing: {Z: 13, Dwe: 7.5, Dpw: 39, Lwe: 7.519, clearance: 0.0328, C: 32500, Cu: 3400}
  profile_um_centre_to_end: [0, 0.010704, 0.043027, 0.097619, 0.17561, 0.2787, 0.40927, 0.57061, 0.76723, 1.01, 1.29, 1.65,
    2.08, 2.63, 3.34, 4.34, 5.89, 9.11]
  given: {Fr: 15138.2, tilt: 0.003675, kappa: 0.56941, eC: 0.36808}
  Qci: {value: 8165.4, trial: 8165.4, tolerance: 0.0001}
  Qce: {value: 13681.3, trial: 13681.3, tolerance: 0.0001}
  roller_loads:
    value: [5478.0, 4401.6, 1641.5]
    trial: [5456.9, 4399.6, 1663.5]
    tolerance: 0.02
  displacement: {value: 0.0543, trial: 0.05618, tolerance: 0.05}
  radial_stiffness:
    value: [528020, 264940]
    trial: [508111, 257119]
    tolerance: 0.05
  tilt_stiffness:
    value: [1208700, 2627400]
    trial: [1092466, 2304306]
    tolerance: 0.15
  moment: {value: 9571.8, trial: 8584.1, tolerance: 0.12}
  pressure: {value: 3518.8, trial: 3348.6, tolerance: 0.06}
  L10r: {value: 11.43, trial: 11.564, tolerance: 0.1}
  L10mr_over_L10r: {value: 0.18774, trial: 0.18625, tolerance: 0.02}
  a_iso_281: {value: 0.21049, trial: 0.21049, tolerance: 0.0001}

# Oswald et al., Table III and example 2.
timken_210:
  bearing: {Z: 14, Dwe: 13, roller_length: 13, Dpw: 70.65}
  C: {value: 75464, trial: 75264, tolerance: 0.05}
  C0: {value: 77226, trial: 76453, tolerance: 0.05}

# Catalogues NTN 2250/E and SKF 17000.
cylindrical_catalogues:
  columns: [d, D, B, C_kN, C0_kN, inner_raceway, mass]
  NTN:
  - [670, 900, 136, 2940, 6600, 729, 257]
  - [710, 950, 106, 2260, 4600, 770, 221]
  - [710, 950, 140, 3300, 7500, 770, 292]
  - [750, 1000, 112, 2340, 4850, 815, 257]
  - [750, 1000, 145, 3600, 8400, 815, 332]
  - [800, 980, 106, 2310, 5950, 845, 178]
  - [800, 1060, 150, 3850, 8850, 865, 380]
  - [800, 1150, 155, 4100, 7800, 887, 554]
  - [850, 1030, 106, 2390, 6350, 895, 188]
  - [850, 1120, 118, 2920, 6150, 917, 329]
  - [850, 1120, 155, 4000, 9250, 917, 432]
  - [1060, 1400, 195, 6100, 14500, 1145, 855]
  - [1180, 1540, 206, 6900, 17000, 1270, 1060]
  - [1250, 1630, 170, 5550, 12500, 1345, 975]
  SKF:
  - [710, 950, 140, 3740, 8300, 766, 297]
  - [710, 1030, 140, 4680, 8500, 778, 415]
  - [710, 1030, 185, 5940, 12000, 787, 540]
  - [750, 1090, 150, 4730, 8800, 830, 487]
  - [750, 1090, 195, 7040, 14600, 832, 635]
  - [800, 980, 82, 1720, 4150, 846, 137]
  - [800, 1150, 200, 7040, 14600, 882, 715]
  - [850, 1030, 106, 2120, 6000, 902, 193]
  - [850, 1220, 212, 8420, 18600, 942, 880]
  - [900, 1090, 85, 1980, 4900, 948, 169]
  - [900, 1180, 165, 5280, 12500, 969, 514]
  - [1000, 1220, 100, 2640, 6550, 1053, 265]

# Catalogue NTN 2250/E, and the bearing tables of WISDEM's DriveSE.
double_row_tapered_catalogues:
  columns: [d, D, B, C_kN, C0_kN, e, mass]
  NTN:
  - [571.5, 812.8, 333.375, 6950, 18300, 0.33, 487]
  - [609.6, 787.4, 206.375, 3750, 10100, 0.33, 235]
  - [660.4, 812.8, 203.2, 3250, 10300, 0.37, 199]
  - [711.2, 914.4, 190.5, 3100, 8950, 0.38, 275]
  - [977.9, 1130.3, 139.7, 2050, 7200, 0.44, 196]
  - [1270, 1435.1, 146.05, 2730, 10100, 0.58, 285]
  - [1400, 1600, 180, 4400, 16300, 0.55, 532]
  - [780, 1000, 200, 4200, 12900, 0.8, 384]
  - [600, 1000, 350, 8250, 19500, 0.87, 1130]
  DriveSE:
  - [1120, 1480, 400, 13400, 38000, null, 1900]
  - [1160, 1540, 400, 14200, 38000, null, 1900]
  - [1321, 1727, 412.75, 14000, 40500, null, 2325]
  - [1562, 1806.6, 279.4, 7210, 28000, null, 1045]
  - [1778, 2159, 393.7, 15400, 53000, null, 2750]
  - [2000, 2500, 320, 7810, 33500, null, 3040]
  - [2616, 3048, 381, 12300, 53000, null, 4485]
  - [3378.2, 3835, 393.7, 15100, 63000, null, 6380]
  - [3811, 4216, 419, 19400, 108000, null, 6315]

# KRW's catalogue.
spherical_catalogue:
  tolerance: 0.07
  columns: [d, D, B, C_kN, C0_kN, e, mass]
  KRW:
  - [600, 870, 200, 5700, 12500, 0.22, 406]
  - [600, 870, 272, 7100, 16500, 0.3, 550]
  - [630, 920, 212, 6500, 14000, 0.22, 488]
  - [630, 920, 290, 8000, 19000, 0.3, 662]

# Computed, with 720 stations.
sjovall_integrals:
  tolerance: 0.001
  by_epsilon_Jr_Ja:
    0.2: [0.17317, 0.18792]
    0.5: [0.2448, 0.30796]
    1.0: [0.25253, 0.47981]
    2.5: [0.10831, 0.78192]

# Computed: radial load, no play and no tilt.
L10r_over_L10:
  tolerance: 0.005
  P_over_C: [0.05, 0.1, 0.2, 0.3, 0.5]
  CRB: [1.316, 1.481, 1.581, 1.593, 1.545]
  TRB2_13.1_deg: [0.883, 1.016, 1.122, 1.162, 1.173]
  SRB_10.5_deg: [0.551, 0.678, 0.831, 0.937, 1.086]

# Computed, with 48 stations and 30 laminae. `held` fixes entries of u.
single_cases:
- bearing: {kind: CRB, Dwe: 106, Lwe: 159, Z: 95, Dpw: 4101, clearance: 0.4}
  load: [0, 1000000.0, -4000000.0, 0, 0]
  held: {0: 0, 3: 0.0002, 4: 0}
  C_C0_Cu: [16609300.0, 68628800.0, 2746790.0]
  u: [0, 0.0834038, -0.332607, 0.0002, 0]
  K_diagonal: [0, 14265000.0, 46351900.0, 69774900000.0, 17098200000.0]
  Qmax: 264639.9
  pressure: 1298.31
  L10r: 81.7578
  L10mr_kappa_1_eC_0.7: 77.2847
- bearing: {kind: TRB, Dwe: 100, Lwe: 150, Z: 60, Dpw: 2220, alpha: 0.26}
  load: [2000000.0, 0, -3000000.0, 0, 0]
  held: {3: 0, 4: 0}
  C_C0_Cu: [11511900.0, 36603200.0, 1761160.0]
  u: [0.355447, 0, -0.0544247, 0, 0]
  K_diagonal: [7609820.0, 54967700.0, 52565100.0, 4645220000000.0, 4858800000000.0]
  Qmax: 238876.9
  pressure: 1354.53
  L10r: 68.3209
  L10mr_kappa_1_eC_0.7: 56.5889
- bearing: {kind: TRB2, Dwe: 87, Lwe: 131, Z: 152, Dpw: 4941, alpha: 0.23, spacing: 187, clearance: -0.3}
  load: [1700000.0, 1000000.0, 1300000.0, 1000000000.0, -500000000.0]
  held: {}
  C_C0_Cu: [25213500.0, 145887000.0, 5521520.0]
  u: [0.0924711, 0.00536842, 0.00558443, 1.11028e-05, -4.15609e-06]
  K_diagonal: [17047600.0, 155299000.0, 155657000.0, 70376700000000.0, 70223300000000.0]
  Qmax: 77671.8
  pressure: 968.76
  L10r: 154.518
  L10mr_kappa_1_eC_0.7: 184.573
- bearing: {kind: SRB, Dwe: 72, Lwe: 110, Z: 29, Dpw: 775, alpha: 0.185, clearance: 0.2}
  load: [200000, 0, -800000, 0, 0]
  held: {3: 0, 4: 0}
  C_C0_Cu: [7717860.0, 18052700.0, 1191070.0]
  u: [0.734156, 0, -0.0891607, 0, 0]
  K_diagonal: [651754, 9041970.0, 9568230.0, 0, 0]
  Qmax: 113204.3
  pressure: 1535.18
  L10r: 331.446
  L10mr_kappa_1_eC_0.7: 324.395

# Computed in SI on all 120,010 samples, with 24 stations. Rows are the ends of the play, and columns the bearings.
cases:
  tolerance: {mass: 0.002, life: 0.02, pressure: 0.01, checks: 0.01, optimal_mass: 0.02}
  rollers_15mw:
    as_given:
      mass: 152052
      bare_mass: [5404, 12018]
      C: [19205000.0, 29140000.0]
      count: [82.87, 101.05]
      width: [0.3226, 0.6041]
      L10r_years:
      - [24.56, 45.52]
      - [14.34, 51.1]
      pressure:
      - [2842000000.0, 2600000000.0]
      - [2944000000.0, 2642000000.0]
      lss: 0.5828
      shaft_buckling: 0.4143
      seat_stress: 0.4805
    optimum:
      mass: 89759
      L_h1: 0.327
      L_12: 5.173
      D: [3.582, 2.559]
      t: [0.102, 0.116]
      roller_diameter: [0.115, 0.083]
      roller_length: [0.219, 0.106]
      contact_angle: [0, 26.6]
  tapered_pair_15mw:
    as_given:
      mass: 139886
      bare_mass: [7176, 7176]
      C: [20003000.0, 20003000.0]
      count: [92.16, 92.16]
      width: [0.345, 0.345]
      L10r_years:
      - [7.24, 37.19]
      - [24.54, 296.55]
      pressure:
      - [2504000000.0, 2500000000.0]
      - [2502000000.0, 2558000000.0]
      lss: 0.5309
      shaft_buckling: 0.38
      seat_stress: 0.4263
    optimum:
      mass: 79825
      L_h1: 0.271
      L_12: 5.229
      D: [3.57, 2.5]
      t: [0.089, 0.105]
      roller_diameter: [0.142, 0.08]
      roller_length: [0.142, 0.154]
      contact_angle: [17.3, 10.0]
