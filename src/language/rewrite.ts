/** Rewrites a script so that operators become calls, statements play, and every step says where it is. */
import type * as ast from 'acorn';
import { base } from 'acorn-walk';
import { PieceError, type Span } from '../errors.ts';
import type { Site } from '../graph/graph.ts';
import type { Script } from './source.ts';

export const HOOKS = '__starling';

export interface Rewritten {
  readonly code: string;
  readonly sites: readonly Site[];
  /** Every name that the piece mentions, with its places. */
  readonly names: ReadonlyMap<string, readonly Span[]>;
}

type Node = ast.AnyNode;
type Walker = (node: Node, state: null, visit: (child: Node, state: null, as?: string) => void) => void;
const walkers = base as unknown as Record<string, Walker>;

const bare = (node: Node): Node => (node.type === 'ParenthesizedExpression' ? bare(node.expression) : node);

const LONGEST_NESTED_RUN = 8;

const isArithmetic = (
  node: Node,
): node is ast.BinaryExpression & { operator: Exclude<ast.BinaryOperator, 'in'> } =>
  node.type === 'BinaryExpression' && node.operator !== 'in' && node.operator !== 'instanceof';

function isAssignment(node: Node): boolean {
  const inner = bare(node);
  if (inner.type === 'SequenceExpression')
    return isAssignment(inner.expressions[inner.expressions.length - 1]);
  return inner.type === 'AssignmentExpression' || inner.type === 'UpdateExpression';
}

function childrenOf(parent: Node): Node[] {
  const children: Node[] = [];
  // The walker revisits a node under other names, such as "Expression", before it descends.
  const visit = (node: Node, _: null, as?: string): void => {
    if (node === parent) walkers[as ?? node.type](node, null, visit);
    else children.push(node);
  };
  walkers[parent.type](parent, null, visit);
  return children.sort((a, b) => a.start - b.start);
}

class Rewriter {
  readonly sites: Site[] = [{ span: { from: 0, to: 0 }, args: [] }];
  readonly names = new Map<string, Span[]>();
  private variable: string | undefined;
  private label: string | undefined;

  constructor(
    private readonly script: Script,
    private readonly live: readonly number[],
  ) {}

  program(): string {
    const { tree, text, origin } = this.script;
    const statements = tree.body.map((node, i) => {
      const from = origin(node.start);
      const next = tree.body[i + 1];
      const end =
        this.script.code === text
          ? node.end
          : text.slice(0, next ? origin(next.start) : undefined).trimEnd().length;
      const label = node.type === 'LabeledStatement' ? node.label.name : undefined;
      const at = this.sites.push({ span: { from, to: Math.max(from, end) }, args: [], label }) - 1;
      return `${HOOKS}.begin(${at});${this.print(node)};\n`;
    });
    // Inside a function, the piece's declarations shadow units instead of clashing with them.
    return `(function(){${statements.join('')}})()`;
  }

  private span(node: Node): Span {
    const { text, code, origin } = this.script;
    const from = origin(node.start);
    if (code === text) return { from, to: node.end };
    // esbuild respells literals and respaces expressions, so only the first token can be trusted.
    const token = /(['"`])(?:\\[^]|(?!\1)[^])*\1|-?(?:\d[\d_]*\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\w$]+|[^]/iy;
    token.lastIndex = from;
    return { from, to: from + (token.exec(text)?.[0].length ?? 0) };
  }

  private site(span: Span, args: readonly Node[] = []): number {
    const { variable, label } = this;
    return this.sites.push({ span, args: args.map((arg) => this.span(arg)), variable, label }) - 1;
  }

  /** The site of an operator, found by looking back from its right operand. */
  private operator(symbol: string, right: Node): number {
    const { text, origin } = this.script;
    const from = Math.max(0, text.lastIndexOf(symbol, origin(right.start) - symbol.length));
    return this.site({ from, to: from + symbol.length });
  }

  private hook(name: string, at: number, ...args: string[]): string {
    // The space keeps `return-x` from becoming one word.
    return ` ${HOOKS}[${JSON.stringify(name)}](${at},${args.join()})`;
  }

  private thunk(node: Node): string {
    return `()=>(${this.print(node)})`;
  }

  /** The node's own text, with each child rewritten. */
  private copy(node: Node, printChild = (child: Node): string => this.print(child)): string {
    let result = '';
    let cursor = node.start;
    for (const child of childrenOf(node)) {
      if (child.start < cursor) continue;
      result += this.script.code.slice(cursor, child.start) + printChild(child);
      cursor = child.end;
    }
    return result + this.script.code.slice(cursor, node.end);
  }

  private named<T>(target: Node, print: () => T): T {
    const outer = this.variable;
    if (target.type === 'Identifier') this.variable = target.name;
    const result = print();
    this.variable = outer;
    return result;
  }

  /** A long run such as a+b+c+… is written flat, since nested calls would overflow the interpreter's stack. */
  private binary(node: ast.BinaryExpression): string {
    const run = [node];
    for (let { left } = node; isArithmetic(left); { left } = left) run.push(left);
    const first = this.print(run[run.length - 1].left);
    const steps = run.reverse().map(({ operator, right }) => ({
      operator,
      at: this.operator(operator, right),
      right: this.print(right),
    }));
    if (steps.length <= LONGEST_NESTED_RUN)
      return steps.reduce((left, { operator, at, right }) => this.hook(operator, at, left, right), first);
    return this.hook(
      'run',
      0,
      first,
      `[${steps.map(({ operator, at, right }) => `['${operator}',${at},${right}]`).join()}]`,
    );
  }

  private assignment(node: ast.AssignmentExpression): string {
    const symbol = node.operator.slice(0, -1);
    const left = bare(node.left);
    if (!symbol || symbol === '??') return this.copy(node);
    const at = this.operator(node.operator, node.right);
    if (
      left.type === 'MemberExpression' &&
      left.object.type !== 'Super' &&
      left.property.type !== 'PrivateIdentifier'
    ) {
      const key = left.computed
        ? `(${this.print(left.property)})`
        : JSON.stringify((left.property as ast.Identifier).name);
      return this.hook(
        'update',
        at,
        JSON.stringify(symbol),
        this.print(left.object),
        key,
        this.thunk(node.right),
      );
    }
    const target = this.print(left);
    const right = symbol === '&&' || symbol === '||' ? this.thunk(node.right) : this.print(node.right);
    return `${target}=${this.hook(symbol, at, target, right)}`;
  }

  private call(node: ast.CallExpression): string {
    const { callee } = node;
    const member = callee.type === 'MemberExpression' && !callee.computed ? callee : undefined;
    const at = this.site(this.span(member?.property ?? callee), node.arguments);
    const checked =
      member?.property.type === 'Identifier' &&
      member.object.type !== 'Super' &&
      !node.optional &&
      !this.inChain(member);
    const name = checked ? (member.property as ast.Identifier).name : '';
    const target = checked
      ? `${this.hook('method', at, this.print(member.object), JSON.stringify(name))}.${name}`
      : member
        ? this.copy(member)
        : this.print(callee);
    const args = node.arguments.map((arg) => this.print(arg));
    // The last argument marks the site, so that calls among the arguments cannot overwrite it.
    const last = node.arguments[args.length - 1];
    if (last && last.type !== 'SpreadElement') args.push(this.hook('at', at, args.pop() as string));
    else args.push(`...${this.hook('at', at, '[]')}`);
    return `${target}${node.optional ? '?.' : ''}(${args.join()})`;
  }

  /** Wrapping part of `a?.b.c` would end its short circuit. */
  private inChain(node: Node): boolean {
    if (node.type === 'MemberExpression') return node.optional || this.inChain(node.object);
    return node.type === 'CallExpression' && (node.optional || this.inChain(node.callee));
  }

  private number(node: Node): string {
    const written = this.script.code.slice(node.start, node.end);
    if (!this.live.includes(this.script.origin(node.start))) return written;
    return this.hook('live', this.site(this.span(node), [node]), written);
  }

  private print(node: Node): string {
    switch (node.type) {
      case 'Identifier':
        if (!this.names.has(node.name)) this.names.set(node.name, []);
        this.names.get(node.name)?.push(this.span(node));
        return node.name;
      case 'Literal':
        return typeof node.value === 'number' ? this.number(node) : this.copy(node);
      case 'ExpressionStatement': {
        const value = this.print(node.expression);
        if (isAssignment(node.expression) || node.directive) return `${value};`;
        return `${this.hook('play', this.site(this.span(node.expression)), `(${value})`)};`;
      }
      case 'LabeledStatement': {
        const outer = this.label;
        if (!outer?.startsWith('_')) this.label = node.label.name;
        const result = this.copy(node);
        this.label = outer;
        return result;
      }
      case 'VariableDeclarator':
        return this.named(node.id, () => this.copy(node));
      case 'AssignmentExpression':
        return this.named(node.left, () => this.assignment(node));
      case 'BinaryExpression':
        return isArithmetic(node) ? this.binary(node) : this.copy(node);
      case 'LogicalExpression':
        if (node.operator === '??') return this.copy(node);
        return this.hook(
          node.operator,
          this.operator(node.operator, node.right),
          this.print(node.left),
          this.thunk(node.right),
        );
      case 'ConditionalExpression':
        return this.hook(
          '?:',
          this.operator('?', node.consequent),
          this.print(node.test),
          this.thunk(node.consequent),
          this.thunk(node.alternate),
        );
      case 'UnaryExpression':
        if (!'-+~!'.includes(node.operator)) return this.copy(node);
        if (
          node.operator === '-' &&
          node.argument.type === 'Literal' &&
          !this.live.includes(this.script.origin(node.argument.start))
        )
          return this.number(node);
        return this.hook(
          `u${node.operator}`,
          this.operator(node.operator, node.argument),
          this.print(node.argument),
        );
      case 'CallExpression':
        return this.call(node);
      case 'MemberExpression':
        if (node.object.type === 'Super' || this.inChain(node)) return this.copy(node);
        return this.copy(node, (child) => {
          const marks = child === (node.computed ? node.property : node.object);
          return marks
            ? this.hook('at', this.site(this.span(node.property)), `(${this.print(child)})`)
            : this.print(child);
        });
      case 'NewExpression':
        return this.copy(node, (child) =>
          child === node.callee ? `(${this.print(child)})` : this.print(child),
        );
      case 'IfStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
        return this.copy(node, (child) => {
          const printed = this.print(child);
          if ('test' in node && child === node.test)
            return this.hook('test', this.site(this.span(child)), `(${printed})`);
          return 'body' in node && child === node.body
            ? `{${this.hook('turn', this.site(this.span(node)))};${printed}}`
            : printed;
        });
      case 'ImportExpression':
        throw new PieceError('A piece has no imports: every unit is already in scope.', this.span(node));
      default:
        return this.copy(node);
    }
  }
}

/** `live` holds the offsets of number literals to turn into controls. */
export function rewrite(script: Script, live: readonly number[] = []): Rewritten {
  const rewriter = new Rewriter(script, live);
  try {
    return { code: rewriter.program(), sites: rewriter.sites, names: rewriter.names };
  } catch (error) {
    throw error instanceof RangeError ? new PieceError('The piece is nested too deeply.') : error;
  }
}
