/** Writes statements as the body of a WebAssembly function. */
import { nextSerial, type Address, type Val } from '../dsp/value.ts';
import { PieceError } from '../errors.ts';
import type { Layout } from './layout.ts';
import {
  CELL,
  FRAMES,
  expressionsOf,
  isInteger,
  statementsIn,
  type Loop,
  type Statement,
} from './statement.ts';
import { Bytes, EMPTY_BLOCK, I32, OP, V128 } from './wasm.ts';

/** Browsers allow 50,000. */
const MAX_LOCALS = 49_000;

const isHeld = (value: Val): boolean => value.local >= 0;
const isLocal = (value: Val): boolean => value.op === 'local' || value.op === 'local.i32';
const isConstant = (value: Val): boolean => value.op === 'const' || value.op === 'literal';
/** Cheaper to produce again than to keep. */
const isLeaf = (value: Val): boolean => value.args.length === 0;

export class FunctionWriter {
  private readonly live = new Set<Statement>();
  private readonly out = new Bytes();
  private readonly localTypes: number[] = [];
  private scope: Val[] = [];
  private readonly spare: Record<number, number[]> = { [I32]: [], [V128]: [] };
  private channelLoop: Loop | undefined;
  /** The locals that hold constants in this loop. */
  private heldConstants = new Map<Address, number>();
  /** Blocks open since the innermost loop began. */
  private depth = 0;

  /** Finds what is used and gives its constants their place, before `layout` is given its own. */
  constructor(
    private readonly statements: readonly Statement[],
    private readonly layout: Layout,
  ) {
    this.survey(statements);
  }

  private count(value: Val): void {
    if (value.surveyed === this.layout) return void value.uses++;
    value.surveyed = this.layout;
    value.uses = 1;
    value.local = value === FRAMES ? 0 : -1;
    for (const arg of value.args) this.count(arg);
    if (!isConstant(value)) return;
    const { numbers } = value;
    value.home =
      numbers.length > 2
        ? this.layout.allocateConstants(numbers)
        : this.layout.pooled(numbers[0], numbers[1] ?? numbers[0]);
  }

  /** Backwards, so that a `let` is met after everything that could use it. */
  private survey(statements: readonly Statement[]): boolean {
    let any = false;
    for (let i = statements.length - 1; i >= 0; i--) {
      const statement = statements[i];
      if (
        (statement.kind === 'let' || statement.kind === 'alias') &&
        statement.target.surveyed !== this.layout
      )
        continue;
      if (statement.kind === 'store' && statement.needed?.() === false) continue;
      if (statement.kind === 'loop' && !this.survey(statement.body)) continue;
      if (
        statement.kind === 'if' &&
        ![this.survey(statement.otherwise), this.survey(statement.then)].includes(true)
      )
        continue;
      for (const value of expressionsOf(statement)) if (value) this.count(value);
      this.live.add(statement);
      any = true;
    }
    return any;
  }

  private hold(value: Val): number {
    const type = isInteger(value) ? I32 : V128;
    const local = this.spare[type].pop() ?? this.localTypes.push(type);
    value.local = local;
    this.scope.push(value);
    return local;
  }

  /** Values computed inside `write` are forgotten after it, since that code may not have run. */
  private scoped(write: () => void): void {
    const outer = this.scope;
    this.scope = [];
    write();
    for (const value of this.scope) {
      this.spare[isInteger(value) ? I32 : V128].push(value.local);
      value.local = -1;
    }
    this.scope = outer;
  }

  private memory(op: string, address: Address): Bytes {
    return this.out.instruction(op).byte(0).unsigned(this.layout.resolve(address));
  }

  private constant(value: Val): void {
    const local = this.heldConstants.get(value.home as Address);
    if (local !== undefined) return void this.out.byte(OP['local.get']).unsigned(local);
    const loop = value.op === 'const' && value.numbers.length > 1 ? this.channelLoop : undefined;
    if (loop) this.expression(loop.counter);
    else this.out.byte(OP['i32.const']).byte(0);
    this.memory(loop?.step === CELL ? 'v128.load64_splat' : 'v128.load', value.home as Address);
  }

  private expression(value: Val): void {
    const { out } = this;
    if (isHeld(value)) return void out.byte(OP['local.get']).unsigned(value.local);
    if (value.alias) {
      this.expression(value.alias);
      return void (value.uses > 1 && out.byte(OP['local.tee']).unsigned(this.hold(value)));
    }
    if (isLocal(value)) throw new Error('A kernel used a value outside the `when` or `loop` that made it.');
    if (isConstant(value)) return this.constant(value);
    if (value.op === 'i32.const') return void out.byte(OP['i32.const']).signed(value.numbers[0]);

    const lazy = value.op === 'rarely' || value.op === 'seldom';
    if (!lazy) for (const arg of value.args) this.expression(arg);
    if (lazy) {
      this.lazySelect(value);
    } else if (value.op === 'shuffle64' || value.op === 'shuffle32') {
      const size = 16 / value.numbers.length;
      out.instruction('i8x16.shuffle');
      for (let byte = 0; byte < 16; byte++)
        out.byte(value.numbers[Math.floor(byte / size)] * size + (byte % size));
    } else if (value.op !== 'copy') {
      (value.address ? this.memory(value.op, value.address) : out.instruction(value.op)).append(
        value.numbers,
      );
    }
    if (value.uses > 1 && value.op !== 'f64.convert_i32_s')
      out.byte(OP['local.tee']).unsigned(this.hold(value));
  }

  private lazySelect({ op, args: [usual, test, mixed] }: Val): void {
    const { out } = this;
    if (op === 'seldom' && this.channelLoop) return this.expression(mixed);
    if (!isLeaf(usual) && !isHeld(usual)) this.assign(usual, usual);
    this.expression(test);
    out.append([OP.if, V128]);
    this.scoped(() => this.expression(mixed));
    out.byte(OP.else);
    this.expression(usual);
    out.byte(OP.end);
  }

  private assign(target: Val, value: Val): void {
    this.expression(value);
    this.out.byte(OP['local.set']).unsigned(isHeld(target) ? target.local : this.hold(target));
  }

  /** Computes before a loop what was traced before it, instead of on every turn. */
  private hoist(statements: readonly Statement[], before: number, walk: number): void {
    const visit = (value: Val | undefined): void => {
      if (!value || isLeaf(value) || value.walked === walk || isHeld(value)) return;
      value.walked = walk;
      if (value.serial < before) this.assign(value, value);
      else if (!value.alias) value.args.forEach(visit);
    };
    for (const statement of statements) {
      if (!this.live.has(statement)) continue;
      expressionsOf(statement).forEach(visit);
      this.hoist(statementsIn(statement), before, walk);
    }
  }

  /** V8 never moves a load out of a loop, so the most used constants are given registers by hand. */
  private holdConstants({ body, spareRegisters }: Loop): Map<Address, number> {
    const walk = nextSerial();
    const uses = new Map<Address, Val[]>();
    const visit = (value: Val | undefined): void => {
      if (!value || isHeld(value) || value.alias) return;
      if (
        value.op === 'const' &&
        value.numbers.length === 1 &&
        !this.heldConstants.has(value.home as Address)
      )
        uses.set(value.home as Address, [...(uses.get(value.home as Address) ?? []), value]);
      if (value.walked === walk) return;
      value.walked = walk;
      (value.op === 'rarely' ? value.args.slice(0, 2) : value.args).forEach(visit);
    };
    for (const statement of body) {
      if (!this.live.has(statement)) continue;
      expressionsOf(statement).forEach(visit);
      if (statement.kind === 'let' || statement.kind === 'alias') statement.target.walked = walk;
    }
    const held = new Map(this.heldConstants);
    for (const [home, [value]] of [...uses]
      .sort((a, b) => b[1].length - a[1].length)
      .slice(0, spareRegisters)) {
      this.assign(value, value);
      held.set(home, value.local);
    }
    return held;
  }

  private loop(loop: Loop): void {
    const { out } = this;
    // The outermost loop, over samples, has nothing before it.
    if (!loop.overChannels && !this.statements.includes(loop))
      this.hoist(loop.body, loop.serial, nextSerial());
    if (!isLeaf(loop.end) && !isHeld(loop.end)) this.assign(loop.end, loop.end);
    const { depth, channelLoop, heldConstants } = this;
    this.depth = 0;
    if (loop.overChannels) this.channelLoop = loop;
    this.scoped(() => {
      if (loop.spareRegisters) this.heldConstants = this.holdConstants(loop);
      const counter = this.hold(loop.counter);
      out.append([OP['i32.const'], 0, OP['local.set']]).unsigned(counter).append([OP.block, EMPTY_BLOCK]);
      if (loop.end.op !== 'i32.const') {
        out.append([OP['i32.const'], 0]);
        this.expression(loop.end);
        out.append([OP['i32.ge_s'], OP.br_if, 0]);
      }
      out.append([OP.loop, EMPTY_BLOCK]);
      this.block(loop.body);
      out.byte(OP['local.get']).unsigned(counter).byte(OP['i32.const']).signed(loop.step);
      out.append([OP['i32.add'], OP['local.tee']]).unsigned(counter);
      this.expression(loop.end);
      out.append([OP['i32.lt_s'], OP.br_if, 0, OP.end, OP.end]);
    });
    [this.depth, this.channelLoop, this.heldConstants] = [depth, channelLoop, heldConstants];
  }

  private block(statements: readonly Statement[]): void {
    const { out } = this;
    for (const statement of statements) {
      if (!this.live.has(statement)) continue;
      if (statement.kind === 'let' || statement.kind === 'set') {
        this.assign(statement.target, statement.value);
      } else if (statement.kind === 'alias') {
        statement.target.alias = statement.value;
      } else if (statement.kind === 'store') {
        if (statement.index) this.expression(statement.index);
        else out.byte(OP['i32.const']).byte(0);
        this.expression(statement.value);
        if (statement.half === undefined) this.memory('v128.store', statement.address);
        else this.memory('v128.store64_lane', statement.address).byte(statement.half);
      } else if (statement.kind === 'loop') {
        this.loop(statement);
      } else if (statement.kind === 'exit') {
        this.expression(statement.test);
        out.byte(OP.br_if).unsigned(this.depth + 1);
      } else {
        this.expression(statement.test);
        out.append([OP.if, EMPTY_BLOCK]);
        this.depth++;
        this.scoped(() => this.block(statement.then));
        if (statement.otherwise.length) out.byte(OP.else);
        this.scoped(() => this.block(statement.otherwise));
        this.depth--;
        out.byte(OP.end);
      }
    }
    for (const statement of statements) if (statement.kind === 'alias') statement.target.alias = undefined;
  }

  write(): Bytes {
    this.scoped(() => this.block(this.statements));
    if (this.localTypes.length > MAX_LOCALS) {
      throw new PieceError(
        'One feedback loop has too many different steps to compile. Use channels or `dup` for what repeats.',
      );
    }
    const body = new Bytes().unsigned(this.localTypes.length);
    for (const type of this.localTypes) body.byte(1).byte(type);
    return body.append(this.out.view()).byte(OP.end);
  }
}
