# Weights of 1 beside 0.333333 make the objective count in millionths.
# expect: 19000.663113
objective: total-flow-time
stages:
  - {machines: 1}
jobs:
  - {times: [3241], due: 9219, release: 43, weight: 1}
  - {times: [2918], due: 2922, release: 222, weight: 1}
  - {times: [604], due: 6001, release: 70, weight: 0.333333}
  - {times: [3473], due: 5699, release: 3458, weight: 0.333333}
  - {times: [3209], due: 8411, release: 4755, weight: 1}
