# Published and independently computed values. docs/shaft.md names their sources.
din_743_shoulder:
  tolerance: 0.003
  input: {Rm_MPa: 871, d_mm: 42, beta: 1.497, Rz_um: 5, gamma: 1}
  expect: {K2: 0.885, KF: 0.902, strength_MPa: 241.9, psi: 0.1613}
din_743_keyway:
  tolerance: 0.003
  input: {Rm_MPa: 958.1, d_mm: 50, beta: 2.972, Rz_um: 1, gamma: 1, mean_stress_MPa: 211.7}
  expect: {strength_MPa: 140.7, psi: 0.0792, with_mean_MPa: 123.9}
gl_2010_iron:
  tolerance: 0.003
  input: {Rm_MPa: 360, Rz_um: 125, beta: 1, j: 3, j0: 1, gamma: 1.265}
  expect: {Fo: 0.754, m: 9.127, knee_cycles: 2544000.0, knee_amplitude_MPa: 58.29, psi: 0.214}
shell_buckling:
  tolerance: 0.001
  cases:
  - {r: 1.889, t: 0.074, length: 8.85, sigma: 290000000.0, tau: 90000000.0, sum: 0.6585}
  - {r: 2.385, t: 0.036, length: 8.85, sigma: 100000000.0, tau: 160000000.0, sum: 0.8803}
  - {r: 2.385, t: 0.012, length: 8.85, sigma: 100000000.0, tau: 100000000.0, sum: 2.6611}
  - {r: 1.68, t: 0.087, length: 2.53, sigma: 300000000.0, tau: 200000000.0, sum: 1.1329}
  - {r: 0.5, t: 0.1, length: 5.0, sigma: 200000000.0, tau: 100000000.0, sum: 0.3601}
seat_finite_elements:
  tolerance: 0.1
  input: {D: 4.0, t: 0.05, length: 8.848, at: 8.348, width: 0.8251, load: 1806850.0}
  expect: {ovalisation: 0.000267, mean_inward_motion: 9.01e-05}
seat_series:
  tolerance: 0.002
  expect: {ovalisation: 0.00028484, mean_inward_motion: 9.03e-05, hoop_stress: 29300000.0}
rainflow_closed:
  tolerance: 0
  series: [-2, 1, -3, 5, -1, 3, -4, 4, -2]
  full_cycle_ranges: [3, 4, 7, 9]
default_curves:
  tolerance: 0.001
  steel_seat: {beta: 2.4525, knee_MPa: 95.022, cycles: 1000000.0, m: 5, psi: 0.08879}
  steel_plain: {beta: 1, knee_MPa: 199.39, cycles: 1000000.0, m: 5, psi: 0.20645}
  iron_seat: {beta: 1.7789, knee_MPa: 41.408, cycles: 2113200.0, m: 7.5779, psi: 0.21356}
  iron_plain: {beta: 1, knee_MPa: 58.29, cycles: 2544200.0, m: 9.1268, psi: 0.21356}
flange_moment:
  tolerance: 0.01
  by_slope: {5: 28.95, 9: 28.13, 14: 29.78}
ratings:
  tolerance: {fatigue: 0.01, damage: 0.15, buckling: 0.005, ovalisation_mm: 0.02, hoop: 0.02}
  cases:
  - x: [0.348, 8.0, 3.852, 4.805, 0.0742, 0.0359]
    material: steel
    fatigue: [0.5156, 0.5243, 0.5299, 0.304, 0.103]
    damage: [0.001507, 2.182e-05]
    buckling: [0.6694, 0.8132]
    ovalisation_mm: [0.3241, 0.3608]
    hoop: [0.8973, 1.4528]
  - x: [0.31, 1.721, 3.44, 3.204, 0.087, 0.082]
    material: steel
    fatigue: [0.5548, 0.5762, 0.8574, 0.7415, 0.1011]
    damage: [0.004057, 0.05494]
    buckling: [1.5648, 1.2526]
    ovalisation_mm: [0.388, 0.4425]
    hoop: [2.2374, 2.5716]
  - x: [0.348, 8.0, 3.852, 4.805, 0.0742, 0.0359]
    material: iron
    fatigue: [1.0986, 1.1105, 1.1305, 0.6423, 0.2228]
    damage: [1.935, 0.001838]
    buckling: [2.8263, 1.6872]
    ovalisation_mm: [0.3913, 0.4402]
    hoop: [1.9821, 3.2039]
  - x: [0.31, 1.721, 3.44, 3.204, 0.087, 0.082]
    material: iron
    fatigue: [1.1623, 1.1929, 1.6191, 1.3019, 0.2194]
    damage: [5.787, 18.98]
    buckling: [6.9945, 2.6454]
    ovalisation_mm: [0.4546, 0.5984]
    hoop: [4.7242, 6.1759]
optima:
  tolerance: 0.01
  standard_15mw:
  - material: steel
    also: []
    mass_t: 210.7
    x: [0.3478, 8.0, 3.8523, 4.8052, 0.0742, 0.0359]
  - material: iron
    also: []
    mass_t: 267.6
    x: [0.3644, 8.0, 4.0687, 4.8551, 0.1552, 0.0795]
  - material: steel
    also: [mountable]
    mass_t: 228.9
    x: [0.4159, 8.0, 4.757, 4.757, 0.052, 0.0367]
  - material: steel
    also: [shaft_length]
    mass_t: 215.2
    x: [0.3568, 7.2708, 3.9627, 4.9195, 0.0725, 0.037]
  - material: steel
    also: [mountable, shaft_length, seat_stress]
    mass_t: 250.5
    x: [0.4263, 7.2013, 4.8899, 4.8899, 0.0647, 0.055]
  - material: iron
    also: [mountable, shaft_length, seat_stress]
    mass_t: 289.5
    x: [0.429, 7.1986, 4.9241, 4.9241, 0.1146, 0.1015]
  - material: steel
    mb2: SRB
    also: [mountable, shaft_length, seat_stress]
    mass_t: 151.5
    x: [0.3645, 7.1636, 4.2187, 1.6529, 0.065, 0.1781]
  - material: steel
    ultimate_loads_times: 0.5
    also: []
    mass_t: 185.1
    x: [0.3407, 8.0, 3.7605, 4.7859, 0.0406, 0.021]
  spar_5mw:
  - material: steel
    also: []
    mass_t: 29.29
    x: [0.217, 1.943, 0.917, 0.968, 0.271, 0.048]
  - material: iron
    also: []
    mass_t: 47.26
    x: [0.273, 1.631, 1.208, 0.955, 0.45, 0.219]
