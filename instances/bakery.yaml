# A night in a bakery. Dough does not keep, the bench has little room, and an oven bakes several trays at once.
# Try: flowshop solve instances/bakery.yaml --method search --time-limit 1
name: Bakery
unit: min
start: 2027-03-05 02:00
objective: {total-tardiness: 10, makespan: 1}
pools:
  - {name: bakers, size: 2}
stages:
  - name: mix
    machines: [Spiral, {name: Planetary, speed: 0.8, changeover: 5}]
    changeover: 10            # the bowl is washed between two kinds of dough
    buffer: 1                 # one tub on the bench; after that, dough stays in its mixer
    max_wait: 20
  - {name: shape, machines: 2, needs: {bakers: 1}}
  - {name: prove, machines: 4, buffer: 0, max_wait: 15}   # proved dough waits in its cabinet, and not for long
  - {name: bake, machines: [Deck, Rack], batch: 4, changeover: 10}   # four racks of one kind of dough
  - {name: pack, machines: 1, needs: {bakers: 1}}
jobs:
  - {name: Rolls, family: wheat, size: 2, times: [12, 25, 40, 18, 10], finish_by: 2027-03-05 05:00}
  - {name: Baguettes, family: wheat, size: 2, times: [12, 20, 45, 22, 8], due: 2027-03-05 05:00}
  - {name: Tin loaves, family: wheat, size: 3, times: [15, 15, 50, 35, 12], due: 2027-03-05 06:00}
  - {name: Bloomers, family: wheat, times: [10, 12, 45, 35, 6], due: 2027-03-05 06:00}
  - {name: Dark rye, family: rye, size: 2, times: [18, 12, 55, 55, 10], due: 2027-03-05 06:30}
  - {name: Seeded rye, family: rye, size: 2, times: [18, 15, 50, 50, 10], due: 2027-03-05 06:30}
  - {name: Buns, family: sweet, size: 2, times: [14, 25, 35, 15, 12], due: 2027-03-05 05:30, weight: 2}
  - {name: Brioche, family: sweet, times: [20, 18, 45, 20, 8], due: 2027-03-05 06:00, pin: {bake: {machine: Rack}}}
  - {name: Plaits, family: sweet, times: [12, 22, 40, 20, 6], due: 2027-03-05 06:00}
