// node d3_dorling.js SOURCE TARGET PULL PASSES
// The usual Dorling map: circles collide, and are pulled home. Raw doubles in pixels: x, y and diameter in; x and y out.
import { readFileSync, writeFileSync } from "node:fs";
import { forceCollide, forceSimulation, forceX, forceY } from "d3-force";

const TICKS = 300; // d3's default schedule

const [source, target, pull, passes] = process.argv.slice(2);
const values = new Float64Array(new Uint8Array(readFileSync(source)).buffer);
const nodes = Array.from({ length: values.length / 3 }, (_, i) => {
  const [x, y, diameter] = values.subarray(3 * i, 3 * i + 3);
  return { x, y, home: { x, y }, radius: diameter / 2 };
});

forceSimulation(nodes)
  .force("x", forceX((node) => node.home.x).strength(Number(pull)))
  .force("y", forceY((node) => node.home.y).strength(Number(pull)))
  .force("collide", forceCollide((node) => node.radius).iterations(Number(passes)))
  .stop()
  .tick(TICKS);
writeFileSync(target, Float64Array.from(nodes.flatMap(({ x, y }) => [x, y])));
