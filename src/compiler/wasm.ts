/** The small part of WebAssembly's binary format that we write. */

export const I32 = 0x7f;
export const V128 = 0x7b;

/** Instructions of one byte. */
export const OP = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br_if: 0x0d,
  call: 0x10,
  'local.get': 0x20,
  'local.set': 0x21,
  'local.tee': 0x22,
  'i32.load': 0x28,
  'i32.const': 0x41,
  'i32.eqz': 0x45,
  'i32.lt_s': 0x48,
  'i32.ge_s': 0x4e,
  'i32.add': 0x6a,
  'i32.mul': 0x6c,
  'i32.xor': 0x73,
  'f64.convert_i32_s': 0xb7,
} as const;

/** Instructions that follow the SIMD prefix. */
const SIMD: Readonly<Record<string, number>> = {
  'v128.load': 0x00,
  'v128.load64_splat': 0x0a,
  'v128.store': 0x0b,
  'i8x16.shuffle': 0x0d,
  'f64x2.splat': 0x14,
  'i32x4.extract_lane': 0x1b,
  'f64x2.eq': 0x47,
  'f64x2.ne': 0x48,
  'f64x2.lt': 0x49,
  'f64x2.le': 0x4b,
  'v128.not': 0x4d,
  'v128.and': 0x4e,
  'v128.andnot': 0x4f,
  'v128.or': 0x50,
  'v128.xor': 0x51,
  'v128.bitselect': 0x52,
  'v128.load64_lane': 0x57,
  'v128.store64_lane': 0x5b,
  'v128.load32_splat': 0x09,
  'v128.load32_lane': 0x56,
  'v128.load64_zero': 0x5d,
  'f64x2.promote_low_f32x4': 0x5f,
  'f64x2.ceil': 0x74,
  'f64x2.floor': 0x75,
  'f64x2.trunc': 0x7a,
  'f64x2.nearest': 0x94,
  'i32x4.shl': 0xab,
  'i32x4.shr_u': 0xad,
  'i32x4.add': 0xae,
  'i32x4.mul': 0xb5,
  'i32x4.min_u': 0xb7,
  'i64x2.bitmask': 0xc4,
  'i64x2.shl': 0xcb,
  'i64x2.shr_u': 0xcd,
  'f64x2.abs': 0xec,
  'f64x2.neg': 0xed,
  'f64x2.sqrt': 0xef,
  'f64x2.add': 0xf0,
  'f64x2.sub': 0xf1,
  'f64x2.mul': 0xf2,
  'f64x2.div': 0xf3,
  'f64x2.pmin': 0xf6,
  'f64x2.pmax': 0xf7,
  'f64x2.convert_low_i32x4_s': 0xfe,
};

export const EMPTY_BLOCK = 0x40;

export class Bytes {
  private buffer = new Uint8Array(1024);
  length = 0;

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }

  byte(value: number): this {
    this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  append(bytes: ArrayLike<number>): this {
    this.reserve(bytes.length);
    if (bytes.length > 16) this.buffer.set(bytes, this.length);
    else for (let i = 0; i < bytes.length; i++) this.buffer[this.length + i] = bytes[i];
    this.length += bytes.length;
    return this;
  }

  unsigned(value: number): this {
    for (; value > 0x7f; value >>>= 7) this.byte((value & 0x7f) | 0x80);
    return this.byte(value);
  }

  signed(value: number): this {
    for (value |= 0; value < -0x40 || value > 0x3f; value >>= 7) this.byte((value & 0x7f) | 0x80);
    return this.byte(value & 0x7f);
  }

  instruction(name: string): this {
    const simd = SIMD[name] as number | undefined;
    if (simd !== undefined) return this.byte(0xfd).unsigned(simd);
    if (!(name in OP)) throw new Error(`Unknown instruction ${name}.`);
    return this.byte(OP[name as keyof typeof OP]);
  }

  /** Appends `content` after its length. */
  sized(content: Bytes): this {
    return this.unsigned(content.length).append(content.view());
  }

  text(ascii: string): this {
    return this.unsigned(ascii.length).append([...ascii].map((c) => c.charCodeAt(0)));
  }

  view(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }
}

/** The magic number and the version, which alone make an empty module. */
export const MODULE_HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** A module that imports `env.memory`, and whose functions all take one i32 and return nothing. */
export function assemble(
  bodies: readonly Bytes[],
  exports: Readonly<Record<string, number>>,
): Uint8Array<ArrayBuffer> {
  const module = new Bytes().append(MODULE_HEADER);
  const section = <T>(id: number, items: readonly T[], write: (out: Bytes, item: T) => unknown): void => {
    const content = new Bytes().unsigned(items.length);
    for (const item of items) write(content, item);
    module.byte(id).sized(content);
  };
  section(1, [I32], (out, type) => out.append([0x60, 1, type, 0]));
  section(2, ['memory'], (out, name) => out.text('env').text(name).append([2, 0, 1]));
  section(3, bodies, (out) => out.byte(0));
  section(7, Object.entries(exports), (out, [name, index]) => out.text(name).byte(0).unsigned(index));
  section(10, bodies, (out, body) => out.sized(body));
  return module.view().slice();
}
