/** The first bytes of MessagePack's formats, by the names that its specification gives them. */

export const NIL = 0xc0;
export const FALSE = 0xc2;
export const TRUE = 0xc3;

export const FLOAT_32 = 0xca;
export const FLOAT_64 = 0xcb;
export const UINT_8 = 0xcc;
export const UINT_16 = 0xcd;
export const UINT_32 = 0xce;
export const UINT_64 = 0xcf;
export const INT_8 = 0xd0;
export const INT_16 = 0xd1;
export const INT_32 = 0xd2;
export const INT_64 = 0xd3;

/** An integer in this range is its own first byte, in two's complement. */
export const FIXINT = { min: -32, max: 127 };

/** An extension is a type byte and a payload. That of a `FIXEXT` has the size in its name. */
export const FIXEXT_1 = 0xd4;
export const FIXEXT_2 = 0xd5;
export const FIXEXT_4 = 0xd6;
export const FIXEXT_8 = 0xd7;
export const FIXEXT_16 = 0xd8;
export const EXT_8 = 0xc7;
export const EXT_16 = 0xc8;
export const EXT_32 = 0xc9;

/** The formats of one kind of value that starts with its size. */
export interface SizedFormats {
  /** A size below `fixLimit` is added to this byte. */
  fix: number;
  fixLimit: number;
  /** The size follows in this many bits. */
  size8?: number;
  size16: number;
  size32: number;
}

export const STRING: SizedFormats = { fix: 0xa0, fixLimit: 32, size8: 0xd9, size16: 0xda, size32: 0xdb };
export const ARRAY: SizedFormats = { fix: 0x90, fixLimit: 16, size16: 0xdc, size32: 0xdd };
export const MAP: SizedFormats = { fix: 0x80, fixLimit: 16, size16: 0xde, size32: 0xdf };
