# The shop of `make run`: small enough for one screen, and for a proof of its optimum.
name: Joinery
unit: h
stages:
  - {name: saw, machines: 1}
  - {name: assemble, machines: 2}
  - {name: varnish, machines: 1}
jobs:
  - {name: Stool, times: [4, 6, 6]}
  - {name: Bench, times: [2, 5, 3]}
  - {name: Desk, times: [4, 4, 4]}
  - {name: Shelf, times: [2, 5, 6]}
  - {name: Chest, times: [5, 5, 4]}
  - {name: Table, times: [2, 12, 6]}
  - {name: Crib, times: [2, 5, 4]}
