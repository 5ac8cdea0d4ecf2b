format: 1
name: Print shop
unit: min
start: 2027-03-01 08:00
objective: total-tardiness
shifts: {mon-fri: ["08:00-17:00"]}
stages:
  - name: prepress
    machines: 2
    resumable: true
  - name: print
    machines:
      - {name: Offset, speed: 2}
      - {name: Digital}
    transport: 30
    changeover: 15
  - name: cut
    machines: 1
    resumable: true
  - name: bind
    machines: 1
    resumable: true
jobs:
  - {name: Election flyers, times: {prepress: 30, print: 180, cut: 40}, family: gloss, due: "2027-03-01 12:00", weight: 5}
  - {name: Menus, times: [45, 50, 20, 35], family: card, due: "2027-03-01 13:00", weight: 2}
  - {name: Business cards, times: {prepress: 20, print: 30, cut: 35}, family: card, due: "2027-03-01 12:00"}
  - {name: Concert posters, times: {prepress: 25, print: 90, cut: 15}, family: gloss, due: "2027-03-01 14:00", weight: 3}
  - {name: Annual report, times: [120, 240, 45, 150], family: matt, due: "2027-03-02 10:00", weight: 4}
  - {name: Course readers, times: [40, 200, 30, 120], family: plain, due: "2027-03-01 17:00"}
  - {name: Catalogue, times: [150, 360, 60, 180], family: gloss, due: "2027-03-02 15:00", weight: 2}
  - {name: Letterheads, times: {prepress: 15, print: 60, cut: 20}, family: plain, due: "2027-03-01 15:00"}
  - {name: Theatre programmes, times: [50, 120, 25, 70], family: matt, due: "2027-03-01 16:30", weight: 3}
  - {name: Wedding invitations, times: {prepress: 35, print: {Digital: 55}, cut: 30}, family: card, due: "2027-03-01 16:00", weight: 2}
  - {name: Club newsletter, times: [30, 80, 15, 45], family: plain, release: "2027-03-01 13:00", due: "2027-03-02 11:00"}
