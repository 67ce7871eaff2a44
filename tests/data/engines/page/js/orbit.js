function place(world, days) {
  const angle = ((world.start + (SPEEDS[window.WORLDS.indexOf(world)] * days) / 36525) * Math.PI) / 180;
  return [world.au * Math.cos(angle), world.au * Math.sin(angle), 0];
}
