<?xml version="1.0"?>
<system>
  <planet name="Mercury">
    <a unit="au">0.38709927</a>
    <orbit e="0.20563593" i="7.00497902" L="252.2503235" longPeri="77.45779628" node="48.33076593"/>
  </planet>
  <planet name="Venus">
    <a unit="au">0.72333566</a>
    <orbit e="0.00677672" i="3.39467605" L="181.9790995" longPeri="131.60246718" node="76.67984255"/>
  </planet>
  <planet name="Earth">
    <a unit="au">1.00000261</a>
    <orbit e="0.01671123" i="-1.531e-05" L="100.46457166" longPeri="102.93768193" node="0.0"/>
  </planet>
  <planet name="Mars">
    <a unit="au">1.52371034</a>
    <orbit e="0.0933941" i="1.84969142" L="-4.55343205" longPeri="-23.94362959" node="49.55953891"/>
  </planet>
  <planet name="Jupiter">
    <a unit="au">5.202887</a>
    <orbit e="0.04838624" i="1.30439695" L="34.39644051" longPeri="14.72847983" node="100.47390909"/>
  </planet>
</system>
