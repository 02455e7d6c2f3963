// Formulas of draws and numbers. They are parsed into a tree, and never run as code.
import jsep from "jsep";
import { InputError, messageOf } from "../../common/errors.ts";

export type Operator = "+" | "-" | "*" | "/" | "min" | "max";
export type Formula = number | { draw: number } | { operator: Operator; left: Formula; right: Formula };

const LONGEST = 2000;
const ALLOWED = "A formula has draws, numbers, + - * /, brackets, min and max.";

/** `resolve` gives what a name stands for, or throws. */
export function parseFormula(text: string, resolve: (name: string) => Formula): Formula {
  if (text.length > LONGEST) throw new InputError(`It is longer than ${LONGEST} characters.`);
  let tree: jsep.Expression;
  try {
    tree = jsep(text.replace(/[×·]/g, "*").replace(/÷/g, "/").replace(/[−–]/g, "-").replace(/\s/g, " "));
  } catch (error) {
    const split = /\b(min|max)\s*\([^)]*$/i.test(text)
      ? " Inside [ ] and { } a comma separates, so quote a formula that has one."
      : "";
    throw new InputError(`${messageOf(error)}.${split}`);
  }
  return converted(tree, resolve);
}

function converted(tree: jsep.Expression, resolve: (name: string) => Formula): Formula {
  const node = tree as jsep.CoreExpression;
  const convert = (part: jsep.Expression) => converted(part, resolve);
  if (node.type === "Literal" && typeof node.value === "number") return node.value;
  if (node.type === "Identifier") return resolve(node.name);
  if (node.type === "UnaryExpression" && (node.operator === "-" || node.operator === "+"))
    return { operator: node.operator, left: 0, right: convert(node.argument) };
  if (node.type === "BinaryExpression") {
    const operator = (["+", "-", "*", "/"] as const).find((known) => known === node.operator);
    if (operator) return { operator, left: convert(node.left), right: convert(node.right) };
    throw new InputError(`It has the operator ${node.operator}. ${ALLOWED}`);
  }
  if (node.type === "CallExpression" && node.callee.type === "Identifier") {
    const operator = String(node.callee.name).toLowerCase();
    if (operator !== "min" && operator !== "max")
      throw new InputError(`It calls ${node.callee.name}. ${ALLOWED}`);
    if (node.arguments.length < 2) throw new InputError(`${operator} needs two amounts or more.`);
    return node.arguments.map(convert).reduce((left, right) => ({ operator, left, right }));
  }
  throw new InputError(
    node.type === "Compound" ? `An operator is missing between two of its parts. ${ALLOWED}` : ALLOWED,
  );
}

export function apply(operator: Operator, left: number, right: number): number {
  if (operator === "*") return left * right;
  if (operator === "+") return left + right;
  if (operator === "-") return left - right;
  if (operator === "/") return left / right;
  return operator === "min" ? Math.min(left, right) : Math.max(left, right);
}

export function evaluate(formula: Formula, draws: readonly number[]): number {
  if (typeof formula === "number") return formula;
  if ("draw" in formula) return draws[formula.draw];
  return apply(formula.operator, evaluate(formula.left, draws), evaluate(formula.right, draws));
}

/** Itself and all its parts, the innermost first. */
export function partsOf(formula: Formula): Formula[] {
  if (typeof formula === "number" || "draw" in formula) return [formula];
  return [...partsOf(formula.left), ...partsOf(formula.right), formula];
}

export function drawsIn(formula: Formula): number[] {
  return [
    ...new Set(
      partsOf(formula).flatMap((part) => (typeof part !== "number" && "draw" in part ? part.draw : [])),
    ),
  ];
}
