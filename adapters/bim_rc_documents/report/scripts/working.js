// Sets out a calculation line by line: symbol, formula, the formula with its numbers, and the result.

import { data } from "./data.js";
import { html } from "./dom.js";
import { distance, isMetric, quantity, significant, withLabel } from "./numbers.js";

const WORKING_FIGURES = 5;
const FUNCTION_NAMES = /(?<!\p{L})(?:min|max|ln|exp|sin|cos|tan|cot|atan|π)(?!\p{L})/gu;

export const FORMULA_UNITS = isMetric ? "N, mm and MPa" : "lb, in and psi";

const inFormulaUnit = ({ value, unit }) => significant(value * data.units[unit].formulaFactor, WORKING_FIGURES);

function symbolPattern(symbols) {
  const longestFirst = [...symbols].sort((one, other) => other.length - one.length);
  const alternatives = longestFirst.map((symbol) => symbol.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")).join("|");
  return new RegExp(`(?<![\\p{L}\\d_])(?:${alternatives})(?![\\p{L}\\d_′'])`, "gu");
}

/** The formula with the earlier steps' numbers in place of their symbols, or null when it is not arithmetic. */
function withNumbers(formula, known) {
  if (!known.size) return null;
  let replaced = 0;
  const text = formula.replace(symbolPattern(known.keys()), (symbol, offset) => {
    replaced++;
    const step = known.get(symbol);
    const number = inFormulaUnit(step) + (step.unit === "deg" ? "°" : "");
    const [before, after] = [formula.slice(0, offset).trimEnd(), formula.slice(offset + symbol.length)];
    const enclosed = /(^|[(,|])$/.test(before) && /^(\)|,|\||$)/.test(after);
    const binds = /[/√^]$/.test(before) || /^[²³⁴^]/.test(after);
    return !enclosed && (number.startsWith("−") || (number.includes("×") && binds)) ? `(${number})` : number;
  });
  const hasWords = /\p{L}/u.test(text.replace(FUNCTION_NAMES, ""));
  return replaced && !hasWords && !known.has(formula) ? text.replace(/\s*·\s*/g, " × ") : null;
}

function stepRow(step, known) {
  const [formula, ...remarks] = step.formula.split(";").map((part) => part.trim());
  const numbers = withNumbers(formula, known);
  const { label, formulaLabel } = data.units[step.unit];
  const converted = numbers && label !== formulaLabel && withLabel(inFormulaUnit(step), formulaLabel);
  return html("tr", {},
    html("th", { scope: "row" }, step.symbol),
    html("td", {},
      html("span", { class: "formula" }, formula),
      numbers && html("span", { class: "substitution" },
        " = ", html("span", { class: "numbers" }, numbers), converted && [" = ", html("span", { class: "converted" }, converted)]),
      remarks.length > 0 && html("span", { class: "quiet" }, ` [${remarks.join("; ")}]`)),
    html("td", { class: "number" }, quantity(step.value, step.unit, WORKING_FIGURES)));
}

const stated = (step, figures) => `${step.symbol} = ${quantity(step.value, step.unit, figures)}`;

/** The inputs share the first row, except one whose symbol takes another value on the way. */
function workingTable(steps) {
  const isGiven = (step) => !step.formula && steps.every((other) => other === step || other.symbol !== step.symbol);
  const given = steps.filter(isGiven);
  const known = new Map();
  const rows = steps.map((step) => {
    const row = !given.includes(step) && stepRow(step, known);
    known.set(step.symbol, step);
    return row;
  });
  const inputs = given.map((step) => [html("span", { class: "input" }, stated(step, WORKING_FIGURES)), " "]);
  return html("table", { class: "working" }, html("tbody", {},
    given.length > 0 && html("tr", {}, html("th", { scope: "row", class: "quiet" }, "Given"), html("td", { colspan: 2 }, inputs)),
    rows));
}

export function derivationBlock({ name, clause, steps }) {
  return html("details", { class: "derivation" },
    html("summary", {},
      html("strong", {}, name),
      html("span", { class: "quiet" }, clause),
      html("span", { class: "number" }, steps.length > 0 && stated(steps.at(-1)))),
    workingTable(steps));
}

export function checkBlock(check, governs) {
  const [demand, capacity] = [check.demand, check.capacity].map((value) => quantity(value, check.unit));
  const verdict = check.passes ? "ok" : "fails";
  return html("details", { class: `check ${verdict} ${governs ? "governing" : ""}`, open: !check.passes && "" },
    html("summary", {},
      html("strong", {}, check.name),
      html("span", { class: "quiet" }, check.clause),
      html("span", {}, check.formula),
      html("span", { class: "number" }, `${demand} ${check.passes ? "≤" : ">"} ${capacity}`),
      html("span", { class: `chip ${verdict}` }, `${check.utilisation} ${verdict}`)),
    html("p", { class: "quiet" }, `At x = ${distance(check.x)}`, check.combination && `, under ${check.combination}`),
    workingTable(check.steps));
}
