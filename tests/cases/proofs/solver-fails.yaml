# Weights of seven digits, unscaled, make microlp fail.
# expect: 1781.902832
objective: total-flow-time
stages:
  - {machines: 1}
  - {machines: 1}
jobs:
  - {times: [10, 69], due: 55, release: 95, weight: 2.471761}
  - {times: [4, 56], due: 33, release: 87, weight: 0.121068}
  - {times: [36, 19], due: 22, release: 33, weight: 3.783815}
  - {times: [96, 56], due: 36, release: 32, weight: 2.98414}
  - {times: [30, 63], due: 194, release: 70, weight: 4.732338}
