// node d3.js SOURCE TARGET SPACING FRICTION
// d3-force reads no map format, so both files are raw doubles: x, y and radius in; x and y out.
import { readFileSync, writeFileSync } from "node:fs";
import { forceCollide, forceSimulation } from "d3-force";

const PIXELS = 20; // to the spacing
const TICKS = 300; // d3's default schedule

const [source, target, spacing, friction] = process.argv.slice(2);
const scale = PIXELS / Number(spacing);
const values = new Float64Array(new Uint8Array(readFileSync(source)).buffer);
const nodes = Array.from({ length: values.length / 3 }, (_, i) => {
  const [x, y, radius] = values.subarray(3 * i, 3 * i + 3);
  const home = { x: (x - values[0]) * scale, y: (y - values[1]) * scale };
  return { ...home, home, reach: radius * scale };
});

const simulation = forceSimulation(nodes).force("collide", forceCollide(PIXELS / 2)).stop();
simulation.velocityDecay(Number(friction));
// Without a pixel of jitter, an exact stack explodes.
const random = simulation.randomSource(); // seeded
for (const node of nodes) Object.assign(node, { x: node.x + 2 * random() - 1, y: node.y + 2 * random() - 1 });
for (let tick = 0; tick < TICKS; ++tick) {
  simulation.tick();
  for (const node of nodes) {
    const dx = node.x - node.home.x, dy = node.y - node.home.y;
    const share = node.reach / Math.hypot(dx, dy);
    if (share < 1) Object.assign(node, { x: node.home.x + share * dx, y: node.home.y + share * dy });
  }
}
writeFileSync(target, Float64Array.from(nodes.flatMap(({ x, y, home }, i) =>
  [values[3 * i] + (x - home.x) / scale, values[3 * i + 1] + (y - home.y) / scale])));
