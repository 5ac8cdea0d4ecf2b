<style>
text { font: 12px system-ui, "Segoe UI", Helvetica, Arial, sans-serif; fill: #1c2430 }
.ground { fill: #fff; stroke: #d5dae1 }
.title { font-size: 17px; font-weight: 600 }
.stage { font-weight: 600 }
.faint { fill: #566070 }
.small { font-size: 10px }
.middle { text-anchor: middle }
.machine { text-anchor: end }
.label { fill: #000; pointer-events: none }
.rule { stroke: #c3c9d2 }
.grid { stroke: #e6e9ee }
.bar { stroke: #fff; stroke-width: 1 }
.off { fill: #8b95a5; fill-opacity: 0.2 }
.down { fill: url(#crossed) }
.now { stroke: #2f66a8; stroke-width: 2 }
.changeover { fill: url(#hatch) }
.critical { fill: #1c2430 }
.overdue { fill: #c1121f }
.due { fill: #fff; stroke: #1c2430 }
.late { fill: #c1121f; stroke: #fff }
.blocked { fill-opacity: 0.3; stroke: #566070; stroke-width: 0.75; stroke-dasharray: 2 2 }
.batch { fill: none; stroke: #1c2430; stroke-width: 1.25 }
.pin { fill: #1c2430; stroke: #1c2430; stroke-width: 1.5 }
.room { fill: #f1f4f8 }
.taken { fill: #9dbbdd }
.full { fill: #2f66a8 }
</style>
<defs><pattern id="hatch" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
<rect width="4" height="4" fill="#eef0f4"/><rect width="1.6" height="4" fill="#6b7585"/></pattern>
<pattern id="crossed" width="7" height="7" patternUnits="userSpaceOnUse">
<rect width="7" height="7" fill="#fde6e1"/><path d="M0 0l7 7M7 0l-7 7" stroke="#c1121f" stroke-width="0.8"/></pattern></defs>
