# With these weights unscaled, HiGHS calls 11720095.53 optimal.
# expect: 11719837.773221925
objective: total-tardiness
stages:
  - {machines: 2}
jobs:
  - {times: [488.344], due: 230, release: 724, weight: 10000}
  - {times: [287.48], due: 1389, release: 281, weight: 10000}
  - {times: [291.273], due: 987, release: 747, weight: 5}
  - {times: [282.225], due: 213, release: 265, weight: 0.333333}
  - {times: [547.915], due: 1495, release: 95, weight: 5}
  - {times: [89.603], due: 493, release: 593, weight: 10000}
