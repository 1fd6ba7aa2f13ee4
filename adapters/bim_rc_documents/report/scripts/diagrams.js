// Diagrams along a span: its loads, and its forces against the strength of its bars.

import { box, clamp, html, label, labelWidth, pathThrough, picture, stroke, svg } from "./dom.js";
import { fixed, inProjectUnit, position, significant, unitLabel } from "./numbers.js";

export const FIGURE_WIDTH = 1000;
const SIDE_MARGINS = [64, 40];

/** The scale that all figures of a span share, so that they line up. */
export function lengthScale({ start, end }) {
  const [left, right] = SIDE_MARGINS;
  const [from, to] = [Math.min(start.from, start.x), Math.max(end.to, end.x)];
  return (x) => left + ((x - from) / (to - from)) * (FIGURE_WIDTH - left - right);
}

function roundStep(range) {
  const power = 10 ** Math.floor(Math.log10(range));
  return power * [1, 2, 5, 10].find((step) => step * power >= range);
}

/** A frame with a value axis and the supports. `sign` is -1 to draw positive values below the axis. */
function chartFrame(span, { values, unit, height, sign = 1, headroom = 20 }) {
  const across = lengthScale(span);
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const range = most - least || 1;
  const [top, bottom] = [headroom, height - 34];
  const up = (value) => top + ((sign > 0 ? least + range - value : value - least) / range) * (bottom - top);
  const factor = inProjectUnit(1, unit);
  const step = roundStep((range * factor * 26) / (bottom - top));
  const [left, right] = [across(span.start.from), across(span.end.to)];
  const ticks = [];
  for (let count = Math.ceil((least * factor) / step); count * step <= most * factor; count++) {
    const y = up((count * step) / factor);
    ticks.push(stroke([[left, y], [right, y]], "rule"), label(left - 8, y + 4, significant(count * step), "end", "tick"));
  }
  const supports = [span.start, span.end].map(({ from, to }) => box(across(from), 4, across(to), height - 18, "support-band"));
  const faces = [span.start.to, (span.start.to + span.end.from) / 2, span.end.from];
  const places = faces.map((x) => [
    stroke([[across(x), 4], [across(x), height - 15]], "rule"), label(across(x), height - 3, position(x), "middle", "tick")]);
  const axis = stroke([[left, up(0)], [right, up(0)]], "axis");
  return { at: (x, value) => [across(x), up(value)], zero: up(0), backdrop: [supports, ticks, places], axis };
}

/** Labels values beside their points, leaving out any that would cover an earlier one. */
function valueLabeller(frame, unit) {
  const taken = [];
  return (x, value, style) => {
    const text = fixed(value, unit, 1);
    const [pointX, pointY] = frame.at(x, value);
    const half = labelWidth(text) / 2;
    const middle = clamp(pointX, SIDE_MARGINS[0] + half + 2, FIGURE_WIDTH - SIDE_MARGINS[1] - half);
    const y = pointY + (pointY > frame.zero ? 13 : -5);
    const covers = taken.some((other) => Math.abs(other.middle - middle) < other.half + half + 4 && Math.abs(other.y - y) < 12);
    if (covers || Number(text) === 0) return null;
    taken.push({ middle, half, y });
    return [svg("circle", { cx: pointX, cy: pointY, r: 2.2, class: `point ${style}` }), label(middle, y, text, "middle", `value ${style}`)];
  };
}

/** The stations to label: the greatest between the faces, and the one just inside each face. */
function keyStations(span, value) {
  const inside = span.stations.filter(({ x }) => x >= span.start.to - 0.5 && x <= span.end.from + 0.5);
  if (!inside.length) return [];
  const greatest = inside.reduce((best, station) => (value(station) > value(best) ? station : best));
  return [greatest, inside[0], inside.at(-1)].filter((station) => value(station) > 0);
}

function forceDiagram(span, { name, unit, height, sign, sides }) {
  const { stations, designStations, resistance } = span;
  const strengths = sides.map((side) => side.strength.map((value) => side.sense * value));
  const forces = sides.flatMap(({ force }) => [...stations, ...designStations].map(force));
  const frame = chartFrame(span, { values: [...forces, ...strengths.flat()], unit, height, sign });
  const trace = (list, force) => list.map((station) => frame.at(station.x, force(station)));
  const labelled = valueLabeller(frame, unit);
  const areas = sides.map(({ force, sense }) => {
    const points = trace(stations, (station) => sense * Math.max(0, sense * force(station)));
    if (!points.length) return null;
    return svg("path", { class: "demand-area", d: `${pathThrough([[points[0][0], frame.zero], ...points, [points.at(-1)[0], frame.zero]])}Z` });
  });
  return html("figure", {},
    html("figcaption", {}, `${name}, ${unitLabel(unit)}`),
    picture(FIGURE_WIDTH, height, `${name} against design strength. The table of forces has the values.`,
      frame.backdrop, areas, frame.axis,
      sides.map(({ force }) => [stroke(trace(stations, force), "demand"), stroke(trace(designStations, force), "design-force")]),
      strengths.map((values) => stroke(values.map((value, index) => frame.at(resistance.x[index], value)), "strength")),
      sides.map(({ force, sense }) =>
        keyStations(span, (station) => sense * force(station)).map((station) => labelled(station.x, force(station), "of-demand")))));
}

export function forceDiagrams(span) {
  const { sagging, hogging, shear, torsion } = span.resistance;
  const side = (key, sense, strength) => ({ force: (station) => station[key], sense, strength });
  const twists = span.stations.some((station) => Number(fixed(station.torsion, "kNm", 1)) !== 0);
  const key = (style, text) => html("li", {}, svg("svg", { viewBox: "0 0 36 14", "aria-hidden": "true" }, stroke([[0, 7], [36, 7]], style)), text);
  return [
    html("ul", { class: "legend" },
      key("demand", "factored elastic envelope"),
      span.designStations.length > 0 && key("design-force", "forces designed for"),
      key("strength", "design strength of the bars as placed")),
    forceDiagram(span, {
      name: "Moment, sagging drawn below", unit: "kNm", height: 230, sign: -1,
      sides: [side("momentMax", 1, sagging), side("momentMin", -1, hogging)],
    }),
    forceDiagram(span, { name: "Shear", unit: "kN", height: 190, sides: [side("shearMax", 1, shear), side("shearMin", -1, shear)] }),
    twists
      ? forceDiagram(span, { name: "Torsion", unit: "kNm", height: 120, sides: [side("torsion", 1, torsion)] })
      : html("p", { class: "quiet" }, "There is no torsion in this span."),
  ];
}

function loadTrace(load, frame, number) {
  const points = load.x.map((x, index) => frame.at(x, load.intensity[index]));
  const outline = [[points[0][0], frame.zero], ...points, [points.at(-1)[0], frame.zero]];
  return svg("path", { class: `load ${load.action}`, d: pathThrough(outline) }, svg("title", {}, `${number}: ${load.what}`));
}

function pointLoadArrows(loads, frame) {
  const numbersAt = new Map();
  for (const [index, load] of loads.entries()) {
    if (load.x.length !== 1) continue;
    const x = Math.round(frame.at(load.x[0], 0)[0]);
    numbersAt.set(x, [...(numbersAt.get(x) ?? []), index + 1]);
  }
  return [...numbersAt].map(([x, numbers]) => [
    svg("path", { class: "arrow", d: `M${x} 16V${frame.zero}m-4 -9l4 9l4 -9` }), label(x, 11, numbers.join(", "), "middle", "value")]);
}

/** Numbers each spread load where it is near its greatest, stepping along so that numbers do not collide. */
function loadNumbers(loads, frame) {
  const taken = [];
  return loads.map((load, index) => {
    if (load.x.length < 2) return null;
    const peak = Math.max(...load.intensity);
    const plateau = load.x.filter((_, point) => load.intensity[point] >= 0.98 * peak);
    let [x, y] = frame.at(plateau[0] + 0.4 * (plateau.at(-1) - plateau[0]), peak);
    while (taken.some(([otherX, otherY]) => Math.abs(otherX - x) < 16 && Math.abs(otherY - y) < 12)) x += 16;
    taken.push([x, y]);
    return label(x, y + 4, index + 1, "middle", `value ${load.action}`);
  });
}

export function loadDiagram(span) {
  const height = 170;
  const frame = chartFrame(span, { values: span.loads.flatMap((load) => load.intensity), unit: "kN/m", height, headroom: 24 });
  return html("figure", {},
    html("figcaption", {}, `Each load by its number, ${unitLabel("kN/m")}: dead solid, live dashed`),
    picture(FIGURE_WIDTH, height, "The loads along the span, as in the table.",
      frame.backdrop,
      span.loads.map((load, index) => load.x.length > 1 && loadTrace(load, frame, index + 1)),
      frame.axis, pointLoadArrows(span.loads, frame), loadNumbers(span.loads, frame)));
}
