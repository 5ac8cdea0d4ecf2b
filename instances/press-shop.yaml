# A day in a press shop. Each part needs its die, and two operators serve three presses and the welding cell.
# Try: flowshop solve instances/press-shop.yaml --method search --time-limit 1
name: Press shop
unit: min
start: 2027-03-08 06:00
objective: {total-tardiness: 1, makespan: 1, changeover-time: 1}
pools:
  - {name: operators, size: 2, shifts: {mon-fri: ["06:00-10:00", "10:30-16:00"]}}
  - {name: hinge die, size: 1}
  - {name: clip die, size: 1}
  - {name: bracket die, size: 1}
  - {name: cover die, size: 1, down: [[2027-03-08 06:00, 2027-03-08 08:00]]}   # at the grinder until eight
stages:
  - {name: blank, machines: 1, setup: 5, buffer: 2}     # room for two pallets in front of the presses
  - name: press
    machines: [{name: 60 t, changeover: 15}, 100 t, {name: 250 t, speed: 0.8, changeover: 40}]
    changeover: 25
    setup: 10                 # the first pieces are measured
    needs: {operators: 1}
    resumable: true
  - {name: weld, machines: 1, needs: {operators: 1}, resumable: true}
  - {name: wash, machines: 1}
# Times are for one piece.
jobs:
  - {name: H-210, family: hinge, quantity: 400, times: [0.05, 0.15, 0.1, 0], needs: {press: {hinge die: 1}}, due: 2027-03-08 10:00}
  - {name: H-215, family: hinge, quantity: 300, times: [0.05, 0.15, 0.1, 0], needs: {press: {hinge die: 1}}, due: 2027-03-08 12:30}
  - {name: H-230, family: hinge, quantity: 250, times: [0.06, 0.2, 0.12, 0], needs: {press: {hinge die: 1}}, due: 2027-03-08 12:00}
  - {name: C-11, family: clip, quantity: 1000, times: [0.02, 0.05, 0, 0.03], needs: {press: {clip die: 1}}, finish_by: 2027-03-08 09:00}
  - {name: C-14, family: clip, quantity: 800, times: [0.02, 0.05, 0, 0.03], needs: {press: {clip die: 1}}, due: 2027-03-08 11:00}
  - {name: B-70, family: bracket, quantity: 200, times: [0.1, 0.2, 0.1, 0.1], needs: {press: {bracket die: 1}}, due: 2027-03-08 09:00}
  - name: K-500
    family: cover
    quantity: 100
    times: {blank: 0.25, press: {100 t: 0.6, 250 t: 0.7}, weld: 0.3, wash: 0.3}
    needs: {press: {cover die: 1}}
    due: 2027-03-08 11:30
  - name: K-520
    family: cover
    quantity: 50
    times: {blank: 0.3, press: {250 t: 0.9}, wash: 0.6}
    setup: {press: 25}        # a first run, with the customer watching
    needs: {press: {cover die: 1}}
    pin: {press: {start: 2027-03-08 10:30}}
