import type { Value } from '../values/values';

export interface Name {
  /** In lower case, with its suffix. */
  name: string;
  spelt: string;
}

export type Expression =
  | { is: 'constant'; value: Value }
  | ({ is: 'name' } & Name)
  | { is: 'unary'; operator: string; operand: Expression }
  /** Operators of one rank, from left to right. A list, so that a long sum is not deep. */
  | { is: 'chain'; first: Expression; rest: [operator: string, operand: Expression][] }
  | ({ is: 'member'; object: Expression } & Name)
  | ({ is: 'attribute'; object: Expression } & Name)
  | { is: 'index'; object: Expression; indexes: Expression[] }
  | { is: 'call'; callee: Expression; args: Expression[] }
  | { is: 'array'; items: Expression[] }
  | { is: 'keys'; entries: [key: string, value: Expression][] }
  | { is: 'function'; routine: RoutineSyntax };

export type Call = Extract<Expression, { is: 'call' }>;
export type Target = Extract<Expression, { is: 'name' | 'member' | 'index' | 'call' }>;

export type PrintItem = { is: 'value' | 'tab' | 'at' | 'to'; value: Expression } | { is: 'zone' };

/** Blocks are flat: each line that opens, divides or closes one is a statement. Labels are in lower case. */
export type StatementBody =
  | { is: 'label'; label: string }
  | { is: 'assign'; target: Target; value: Expression }
  | { is: 'call'; call: Call }
  | { is: 'print'; items: PrintItem[]; endsLine: boolean }
  | { is: 'if' | 'else if' | 'while'; condition: Expression }
  | { is: 'for'; counter: Name; from: Expression; to: Expression; step: Expression | undefined }
  | { is: 'for each'; counter: Name; container: Expression }
  | { is: 'next'; counter: Name | undefined }
  | { is: 'else' | 'end if' | 'end while' | 'exit for' | 'exit while' }
  | { is: 'goto' | 'gosub' | 'on error'; label: string }
  | { is: 'on'; choice: Expression; jump: 'goto' | 'gosub'; labels: string[] }
  | { is: 'resume'; to: { label: string } | 'same' | 'next' }
  | { is: 'return'; value: Expression | undefined }
  | { is: 'dim'; array: Name; bounds: Expression[] }
  | { is: 'read'; target: Target }
  | { is: 'define'; suffix: string; letters: string }
  | { is: 'restore' | 'clear' | 'random' | 'end' | 'stop' };

export type Statement = StatementBody & {
  /** In the file. */
  line: number;
  /** The line's own number, or the last one before it. */
  number: number | undefined;
};

export type Of<Is, Union = Statement> = Union extends { is: infer Kinds }
  ? Is extends Kinds
    ? Union
    : never
  : never;

export const TYPES = [
  'integer',
  'float',
  'double',
  'string',
  'boolean',
  'object',
  'function',
  'dynamic',
  'void',
] as const;
export type TypeName = (typeof TYPES)[number];

export interface Parameter extends Name {
  type: TypeName;
  initial: Expression | undefined;
}

export interface RoutineSyntax extends Name {
  line: number;
  parameters: Parameter[];
  returns: TypeName;
  body: Statement[];
  /** The names that it gives a value, and those that it uses as arrays in round brackets. */
  variables: Set<string>;
  arrays: Set<string>;
}

export interface ScriptSyntax {
  /** The statements outside any function. */
  top: RoutineSyntax;
  functions: RoutineSyntax[];
  libraries: { path: string; line: number }[];
  data: Value[];
}
