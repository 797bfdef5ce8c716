/**
 * The code that runs inside the sandbox before a piece. It is sent there as text, so `prelude` must
 * refer to nothing outside itself. Signals here are only handles: the graph is built by the host.
 */

export interface Vocabulary {
  readonly functions: readonly string[];
  /** Units used without parentheses. */
  readonly values: readonly string[];
  /** Functions that need no arguments. */
  readonly bare: readonly string[];
}

/**
 * Takes `[name, site, skipped, arguments]` and answers with a value, both in the wire format. The commonest
 * answers come as a number instead: a signal as its id · 65536 + its length, and nothing as 0.
 */
type Host = (request: string) => string | number;
type Fn = (...args: unknown[]) => unknown;
type Bag = Record<PropertyKey, unknown>;
interface Handle extends Bag {
  length: number;
}

export function prelude(host: Host, vocabulary: Vocabulary, hookName: string): Bag {
  const { stringify, parse } = JSON;
  const { isArray } = Array;
  const { now } = Date;
  const { create, defineProperty, setPrototypeOf, keys } = Object;
  const world = globalThis as unknown as Bag;
  const WIRE = Symbol('wire');
  const callbacks: Fn[] = [];
  const unitNames = new Map<unknown, string>();
  let site = 0;
  /** How often the piece has asked a signal for more channels than it has. */
  let overruns = 0;

  const isSignal = (x: unknown): x is Handle => typeof x === 'object' && x !== null && WIRE in x;
  const hasSignal = (x: unknown): boolean => isSignal(x) || (isArray(x) && x.some(hasSignal));
  const isScalar = (x: unknown): boolean => typeof x === 'number' || typeof x === 'boolean';
  const isChannels = (x: unknown): boolean =>
    isSignal(x) || isScalar(x) || (isArray(x) && x.length > 0 && x.every(isChannels));
  const isWide = (x: unknown): boolean => typeof x === 'object' && isChannels(x);

  function encode(x: unknown): string {
    if (typeof x === 'object' && x !== null && WIRE in x) return x[WIRE] as string;
    if (typeof x === 'number') {
      if (x === 0) return 1 / x < 0 ? '-0' : '0';
      return x - x === 0 ? String(x) : x > 0 ? '1e999' : x < 0 ? '-1e999' : '{"nan":1}';
    }
    if (typeof x === 'boolean') return x ? '1' : '0';
    if (typeof x === 'string') return stringify(x);
    if (typeof x === 'bigint') return encode(Number(x));
    if (typeof x === 'function') {
      const bare = vocabulary.bare.includes(unitNames.get(x) ?? '');
      return `{"callback":${callbacks.push(x as Fn) - 1},"bare":${bare}}`;
    }
    if (typeof x !== 'object' || x === null) return 'null';
    if (isArray(x) || ArrayBuffer.isView(x)) return `[${Array.from(x as unknown[], encode).join()}]`;
    return `{"object":{${keys(x)
      .map((key) => `${stringify(key)}:${encode((x as Bag)[key])}`)
      .join()}}}`;
  }

  function makeSignal(wire: string, length: number): Handle {
    const handle = create(signalPrototype) as Handle;
    handle[WIRE] = wire;
    handle.length = length;
    return handle;
  }

  function decode(x: unknown): unknown {
    if (typeof x !== 'object') return x;
    if (x === null) return undefined;
    if (isArray(x)) return x.map(decode);
    const tagged = x as Bag;
    if (tagged.error !== undefined)
      throw Object.assign(new Error(tagged.message as string), { fault: tagged.error });
    if (tagged.nan) return NaN;
    const result =
      tagged.signal === undefined
        ? {}
        : makeSignal(`{"signal":${tagged.signal as number}}`, tagged.length as number);
    const fields = tagged.object as Bag | undefined;
    if (fields)
      for (const key of keys(fields))
        defineProperty(result, key, { value: decode(fields[key]), enumerable: true });
    return result;
  }

  function call(name: string, args: unknown[], skipped = 0): unknown {
    const here = site;
    let list = '';
    for (let i = 0; i < args.length; i++) list += (i ? ',' : '') + encode(args[i]);
    const answer = host(`["${name}",${here},${skipped},[${list}]]`);
    site = here;
    if (typeof answer === 'string') return decode(parse(answer));
    return answer
      ? makeSignal(`{"signal":${(answer - (answer % 65536)) / 65536}}`, answer % 65536)
      : undefined;
  }

  function channel(x: Handle, index: number): Handle {
    if (!(index >= 0 && index < x.length && index % 1 === 0)) {
      overruns++;
      throw new Error(`There is no channel ${index}: this signal has ${x.length}, counted from 0.`);
    }
    return x.length === 1 ? x : makeSignal(`${(x[WIRE] as string).slice(0, -1)},"channel":${index}}`, 1);
  }
  const channels = (x: Handle): Handle[] => Array.from({ length: x.length }, (_, i) => channel(x, i));

  // `f(x, …)` is also `x.f(…)`: one object of methods sits under every prototype.
  const methods: Bag = {};
  const signalPrototype = create(null) as Bag;
  for (const name of vocabulary.functions) {
    const native =
      name === 'round' || name === 'random' ? undefined : ((Math as unknown as Bag)[name] as Fn | undefined);
    const plain = (args: unknown[]): boolean => args.length >= (native as Fn).length && args.every(isScalar);
    const fn: Fn = (...args) => (native && plain(args) ? native(...args) : call(name, args));
    world[name] = fn;
    unitNames.set(fn, name);
    signalPrototype[name] = function (this: unknown, ...args: unknown[]): unknown {
      return call(name, [this, ...args], 1);
    };
    defineProperty(methods, name, { writable: true, value: signalPrototype[name] });
    const original = (Math as unknown as Bag)[name] as Fn | undefined;
    if (original)
      (Math as unknown as Bag)[name] =
        name === 'random' ? fn : (...args: unknown[]) => (args.some(isWide) ? fn : original)(...args);
  }
  for (const name of vocabulary.values) {
    const shadow = (value: unknown): void => void defineProperty(world, name, { value, writable: true });
    defineProperty(world, name, { configurable: true, get: () => call(name, []), set: shadow });
  }
  for (const type of [Array, Number, String, Boolean, Function]) setPrototypeOf(type.prototype, methods);
  // The clock on the wall would make a piece play differently each time.
  delete world.Date;

  // `[1, 2].map(sine)` must not pass the index as the phase.
  const nativeMap = Array.prototype.map;
  defineProperty(Array.prototype, 'map', {
    value: function (this: unknown[], fn: Fn, self?: unknown): unknown[] {
      return nativeMap.call(this, unitNames.has(fn) ? (item) => fn(item) : fn, self);
    },
  });

  const fallback = new Proxy(methods, {
    get(target, key, receiver: Handle) {
      if (key in target || typeof key === 'symbol') return target[key];
      if (/^(-?[\d.]+|NaN)$/.test(key)) return channel(receiver, Number(key));
      if (key === 'then' || key === 'toJSON') return undefined;
      return call('#unknown', [key, keys(receiver)]);
    },
  });
  signalPrototype[WIRE] = '';
  signalPrototype.length = 0;
  signalPrototype[Symbol.toPrimitive] = () => {
    throw new Error(
      'A signal changes from sample to sample, so it cannot be used as a plain number or text. To choose from a list, use `pick`.',
    );
  };
  signalPrototype[Symbol.iterator] = function* (this: Handle): Generator<Handle> {
    yield* channels(this);
    overruns++;
  };
  for (const name of ['map', 'flatMap', 'forEach', 'filter', 'reduce', 'slice', 'concat', 'reverse', 'at']) {
    signalPrototype[name] = function (this: Handle, ...args: unknown[]): unknown {
      return ((channels(this) as unknown as Bag)[name] as Fn)(...args);
    };
  }
  setPrototypeOf(signalPrototype, fallback);

  /** Applies an operator across arrays of plain numbers here, and hands anything with a signal to the host. */
  function across(name: string, native: Fn, args: unknown[]): unknown {
    if (args.some(hasSignal)) return call(name, args);
    const lists = args.map((x) => (isArray(x) ? x.flat(Infinity) : [x]));
    const length = Math.max(...lists.map((list) => list.length));
    return Array.from({ length }, (_, i) => {
      const result = native(...lists.map((list) => list[i % list.length]));
      return typeof result === 'boolean' ? Number(result) : result;
    });
  }

  const hooks: Bag = {};
  const binary: Record<string, (a: number, b: number) => unknown> = {
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    '/': (a, b) => a / b,
    '%': (a, b) => a % b,
    '**': (a, b) => a ** b,
    '<': (a, b) => a < b,
    '<=': (a, b) => a <= b,
    '>': (a, b) => a > b,
    '>=': (a, b) => a >= b,
    '==': (a, b) => a == b,
    '!=': (a, b) => a != b,
    '===': (a, b) => a === b,
    '!==': (a, b) => a !== b,
    '&': (a, b) => a & b,
    '|': (a, b) => a | b,
    '^': (a, b) => a ^ b,
    '<<': (a, b) => a << b,
    '>>': (a, b) => a >> b,
    '>>>': (a, b) => a >>> b,
  };
  for (const name of keys(binary)) {
    const native = binary[name] as Fn;
    const equality = name[0] === '=' || name[0] === '!';
    hooks[name] = (at: number, a: unknown, b: unknown): unknown => {
      if (typeof a === 'number' && typeof b === 'number') return native(a, b);
      site = at;
      if ((typeof a === 'number' || isSignal(a)) && (typeof b === 'number' || isSignal(b)))
        return call(name, [a, b]);
      if (isChannels(a) && isChannels(b))
        return isScalar(a) && isScalar(b) ? native(a, b) : across(name, native, [a, b]);
      const signals = hasSignal(a) || hasSignal(b);
      if (equality) return signals ? (a === b) === (name[0] === '=') : native(a, b);
      const uncalled =
        (typeof a === 'function' || typeof b === 'function') &&
        typeof a !== 'string' &&
        typeof b !== 'string';
      return signals || uncalled ? call(name, [a, b]) : native(a, b);
    };
  }
  const unary: Record<string, (a: number) => unknown> = {
    'u-': (a) => -a,
    'u+': (a) => +a,
    'u~': (a) => ~a,
    'u!': (a) => !a,
  };
  for (const name of keys(unary)) {
    hooks[name] = (at: number, a: unknown): unknown => {
      site = at;
      return isWide(a) ? across(name, unary[name] as Fn, [a]) : unary[name](a as number);
    };
  }

  function choose(at: number, test: unknown, yes: () => unknown, no: () => unknown): unknown {
    if (!isWide(test)) return test ? yes() : no();
    const args = [test, yes(), no()];
    site = at;
    return across('?:', (t, a, b) => (t ? a : b), args);
  }
  hooks['?:'] = choose;
  hooks['&&'] = (at: number, a: unknown, b: () => unknown) => choose(at, a, b, () => a);
  hooks['||'] = (at: number, a: unknown, b: () => unknown) => choose(at, a, () => a, b);

  hooks.run = (_: number, first: unknown, steps: [string, number, unknown][]): unknown =>
    steps.reduce((left, [name, at, right]) => (hooks[name] as Fn)(at, left, right), first);
  hooks.update = (at: number, name: string, target: Bag, key: PropertyKey, right: () => unknown): unknown => {
    const lazy = name === '&&' || name === '||';
    return (target[key] = (hooks[name] as Fn)(at, target[key], lazy ? right : right()));
  };
  hooks.test = (at: number, x: unknown): unknown => {
    if (!hasSignal(x)) return x;
    site = at;
    throw new Error(
      'A signal cannot decide an `if` or a loop, because it changes from sample to sample. Use `test ? a : b`.',
    );
  };
  // The interpreter looks at its clock once in 10,000 steps, which is too seldom when each step is slow.
  let polled = now();
  hooks.turn = (at: number): void => {
    if (now() - polled < 20) return;
    site = at;
    call('#poll', []);
    polled = now();
  };
  hooks.at = (at: number, x: unknown): unknown => ((site = at), x);
  hooks.method = (at: number, x: unknown, name: string): unknown => {
    site = at;
    if (x === undefined || x === null)
      throw new Error(`There is nothing before \`.${name}\`: that value is ${String(x)}.`);
    return (x as Bag)[name] === undefined ? call('#unknown', [name, []]) : x;
  };
  hooks.begin = (at: number): unknown => ((site = at), call('#begin', []));
  hooks.play = (at: number, x: unknown): void => {
    site = at;
    if (hasSignal(x)) call('#play', [x]);
    else if (unitNames.has(x))
      throw new Error(`\`${unitNames.get(x)}\` is a function: call it with parentheses.`);
  };
  hooks.live = (at: number, value: number): unknown => ((site = at), call('#live', [value]));
  defineProperty(world, hookName, { value: Object.freeze(hooks) });

  /** Runs `body` and describes how it ended. */
  function attempt(body: () => unknown): string {
    const before = overruns;
    try {
      return `{"value":${encode(body())}}`;
    } catch (error) {
      const { name, message, fault } = (
        error instanceof Error ? error : { message: `The piece threw ${encode(error)}.` }
      ) as Bag;
      return stringify({
        failure: {
          name,
          message: error === null ? 'out of memory' : String(message),
          fault,
          site,
          narrow: overruns > before,
        },
      });
    }
  }

  return {
    run: (code: string): string => attempt(() => void (0, eval)(code)),
    invoke: (request: string): string =>
      attempt(() => {
        const [index, args] = decode(parse(request)) as [number, unknown[]];
        return callbacks[index](...args);
      }),
  };
}
