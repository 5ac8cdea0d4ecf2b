# The pin, the deadlines and the pool leave one schedule. A is mixed from 0 to 1 and blocks its machine until 3,
# B is mixed from 1 to 3, and both are baked from 3 to 8.
objective: {makespan: 2, total-tardiness: 0.5}
pools: [{name: "=<u>hands", size: 2}]
stages:
  - {name: mix, machines: 2, buffer: 0, needs: {"=<u>hands": 1}}
  - {name: oven, machines: 1, batch: 2}
jobs:
  - {name: A, times: [1, 5], due: 6, weight: 3, finish_by: 8, pin: {mix: {machine: mix-1, start: 0}}}
  - {name: B, times: {mix: {mix-2: 2}, oven: 4}, needs: {mix: {"=<u>hands": 1}}, finish_by: 8, details: {customer: "=<u>Café</u>", part: "007"}}
