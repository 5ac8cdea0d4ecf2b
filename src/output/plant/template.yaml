# A small plant to overwrite with your own. The keys are those of `flowshop schema`.
name: Example plant
unit: min
start: 2027-01-04 06:00
due_time: "24:00"
objective: total-tardiness
shifts: {mon-fri: ["06:00-10:00", "10:30-14:30"]}
holidays: [2027-01-06]
pools:
  - {name: welders, size: 2}
stages:
  - {name: cut, machines: 2, setup: 10, transport: 5, resumable: true}
  - name: weld
    machines:
      - {name: Robot, speed: 1.5, down: [["2027-01-05 06:00", "2027-01-05 08:00"]]}
      - Bench 1
      - Bench 2
    resumable: true
    needs: {welders: 1}
  - name: paint
    machines: 1
    resumable: true
    changeover:
      white: {black: 10}
      black: {white: 40}
jobs:
  - {name: "1001", times: [2, 6, 1.5], quantity: 40, family: white, due: 2027-01-05, details: {customer: Acme}}
  - {name: "1002", times: [3, 8, 2], quantity: 25, family: black, due: 2027-01-05, weight: 2, details: {customer: Birch}}
  - {name: "1003", times: [1, 0, 1], quantity: 120, family: white, due: 2027-01-04, details: {customer: Acme}}
  - {name: "1004", times: [4, {Bench 1: 12, Bench 2: 14}, 3], quantity: 20, family: black, due: 2027-01-07, details: {customer: Cole}}
  - {name: "1005", times: [2, 5, 2], quantity: 60, family: white, release: "2027-01-05 06:00", due: 2027-01-08, details: {customer: Birch}}
