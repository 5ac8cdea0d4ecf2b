format: 1
name: Every key
unit: min
start: 2027-01-04 06:00
due_time: "24:00"
objective: {total-tardiness: 10, changeover-time: 0.5}
same_order: true
shifts: {mon-fri: ["06:00-14:00", "14:30-22:00"], sat: ["22:00-06:00"]}
holidays: [2027-01-06, [2027-02-01, 2027-02-03]]
down: [["2027-01-04 06:00", "2027-01-04 06:10"]]
pools:
  - {name: welders, size: 2, shifts: {mon-fri: ["06:00-14:00"]}, down: [["2027-01-04 07:00", "2027-01-04 07:30"]]}
  - {name: die 7, size: 1}
stages:
  - name: press
    machines:
      - {name: Old, speed: 0.5, family: alu, changeover: 40, holidays: [2027-01-07]}
      - {name: New, changeover: {steel: {alu: 5}}}
      - {name: Spare, changeover: 0}
    transport: 2
    changeover: 15
    setup: 10
    buffer: 2
  - name: weld
    machines: 3
    resumable: true
    changeover:
      steel: {alu: 30}
      alu: {steel: 20}
    max_wait: 30
    needs: {welders: 1}
    down: [["2027-01-04 09:00", "2027-01-04 09:30"]]
  - name: cure
    machines: [Oven]
    batch: 4.5
jobs:
  - {name: A, times: [0.5, 2, 1], family: steel, release: "2027-01-04 06:30", due: "2027-01-05 00:00", weight: 2.5, quantity: 100, setup: {press: 25}, needs: {press: {die 7: 1}, weld: {welders: 1}}, pin: {weld: {machine: weld-2, start: "2027-01-04 08:00"}}, size: 2, finish_by: "2027-01-05 12:00", details: {customer: Acme, order: "007"}}
  - {name: B, times: {press: {Old: 4, New: 3}, cure: 5}, after: [A], family: alu, setup: {press: 0}, pin: {press: {machine: New}, cure: {start: "2027-01-08 10:00"}}}
