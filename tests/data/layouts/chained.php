<?php
class Mercury {
  function getA() { return 0.38709927 + 3.7e-07 * $this->clock()->centuries(); }
  function getE() { return 0.20563593 + 1.906e-05 * $this->clock()->centuries(); }
  function getI() { return 7.00497902 + -0.00594749 * $this->clock()->centuries(); }
  function getL() { return fmod(252.2503235 + 149472.67411175 * $this->clock()->centuries(), 360); }
  function getLongperi() { return 77.45779628 + 0.16047689 * $this->clock()->centuries(); }
  function getNode() { return 48.33076593 + -0.12534081 * $this->clock()->centuries(); }
}
class Venus {
  function getA() { return 0.72333566 + 3.9e-06 * $this->clock()->centuries(); }
  function getE() { return 0.00677672 + -4.107e-05 * $this->clock()->centuries(); }
  function getI() { return 3.39467605 + -0.0007889 * $this->clock()->centuries(); }
  function getL() { return fmod(181.9790995 + 58517.81538729 * $this->clock()->centuries(), 360); }
  function getLongperi() { return 131.60246718 + 0.00268329 * $this->clock()->centuries(); }
  function getNode() { return 76.67984255 + -0.27769418 * $this->clock()->centuries(); }
}
class Earth {
  function getA() { return 1.00000261 + 5.62e-06 * $this->clock()->centuries(); }
  function getE() { return 0.01671123 + -4.392e-05 * $this->clock()->centuries(); }
  function getI() { return -1.531e-05 + -0.01294668 * $this->clock()->centuries(); }
  function getL() { return fmod(100.46457166 + 35999.37244981 * $this->clock()->centuries(), 360); }
  function getLongperi() { return 102.93768193 + 0.32327364 * $this->clock()->centuries(); }
  function getNode() { return 0.0 + 0.0 * $this->clock()->centuries(); }
}
class Mars {
  function getA() { return 1.52371034 + 1.847e-05 * $this->clock()->centuries(); }
  function getE() { return 0.0933941 + 7.882e-05 * $this->clock()->centuries(); }
  function getI() { return 1.84969142 + -0.00813131 * $this->clock()->centuries(); }
  function getL() { return fmod(-4.55343205 + 19140.30268499 * $this->clock()->centuries(), 360); }
  function getLongperi() { return -23.94362959 + 0.44441088 * $this->clock()->centuries(); }
  function getNode() { return 49.55953891 + -0.29257343 * $this->clock()->centuries(); }
}
class Jupiter {
  function getA() { return 5.202887 + -0.00011607 * $this->clock()->centuries(); }
  function getE() { return 0.04838624 + -0.00013253 * $this->clock()->centuries(); }
  function getI() { return 1.30439695 + -0.00183714 * $this->clock()->centuries(); }
  function getL() { return fmod(34.39644051 + 3034.74612775 * $this->clock()->centuries(), 360); }
  function getLongperi() { return 14.72847983 + 0.21252668 * $this->clock()->centuries(); }
  function getNode() { return 100.47390909 + 0.20469106 * $this->clock()->centuries(); }
}
