import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { decodeText, readText } from './text.ts';

describe('decodeText', () => {
  const text = 'Ørland;Île-de-France\n';
  it.each([
    ['UTF-8', Buffer.from(text)],
    ['a byte-order mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(text, 'latin1')],
    ['one Windows letter in UTF-8', Buffer.concat([Buffer.from('Ørland;', 'latin1'), Buffer.from('Île-de-France\n')])],
    ['separate accents', Buffer.from(text.normalize('NFD'))],
    ['Windows line ends', Buffer.from(text.replace('\n', '\r\n'))],
    ['old Mac line ends', Buffer.from(text.replace('\n', '\r'))],
  ])('reads %s', (_, bytes) => expect(decodeText(bytes, 'f')).toBe(text));

  it('keeps the signs in which Windows-1252 differs from Latin-1', () => {
    expect(decodeText(Uint8Array.of(0x80, 0x20, 0x96, 0x20, 0x8a), 'f')).toBe('€ – Š');
  });

  it('names the line of text in another code page', () => {
    const cyrillic = Uint8Array.of(0x61, 0x0a, 0xd1, 0xee, 0xf4, 0xe8, 0xff);
    expect(() => decodeText(cyrillic, 'f')).toThrow(/f, line 2: the text encoding/);
  });

  it('lets a comment in another code page pass', () => {
    expect(decodeText(Uint8Array.of(0x23, 0x20, 0xd1, 0xee, 0xf4, 0xe8, 0x0a, 0x61), 'f')).toBe('# ?\na');
  });

  it('refuses binary data, folders and missing files', () => {
    expect(() => decodeText(Uint8Array.of(1, 2, 0, 4), 'f')).toThrow(/not a text file/);
    expect(() => readText(scratchFolder())).toThrow(/is a folder/);
    expect(() => readText(`${scratchFolder()}/none.csv`)).toThrow(/none.csv: no such file/);
  });
});
