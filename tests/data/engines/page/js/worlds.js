var WORLDS = [
  { title: "Venus", au: 0.723, start: 181.98 },
  { title: "Earth", au: 1, start: 100.46 },
  { title: "Mars", au: 1.524, start: 355.45 },
];
