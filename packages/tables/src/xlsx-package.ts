import { InputError } from '@centrecut/program';
import { unzipSync } from 'fflate';
import { Parser } from 'saxen';
import { fileLimits } from './limits.ts';

export interface XmlHandlers {
  /** Names come without their namespace prefix. */
  open?(tag: string, attribute: (name: string) => string | undefined): void;
  text?(text: string): void;
  close?(tag: string): void;
}

/** The zip of XML parts that an xlsx file is. Parts are unpacked on demand, within one budget. */
export class XlsxPackage {
  private unzipped = 0;

  constructor(
    private readonly bytes: Uint8Array,
    readonly file: string,
  ) {}

  /** Streams a part through the handlers. False if there is no such part. */
  scan(part: string, handlers: XmlHandlers): boolean {
    const xml = this.unzip(part);
    if (xml === undefined) return false;
    const local = (name: string): string => name.slice(name.indexOf(':') + 1);
    const parser = new Parser();
    parser.on('openTag', (tag, attributes, decode) =>
      handlers.open?.(local(tag), (name) => {
        const all = attributes();
        const value = all[name] ?? all[Object.keys(all).find((key) => local(key) === name) ?? name];
        return value === undefined ? undefined : decode(value);
      }),
    );
    parser.on('text', (text, decode) => handlers.text?.(decode(text)));
    parser.on('cdata', (text) => handlers.text?.(text));
    parser.on('closeTag', (tag) => handlers.close?.(local(tag)));
    parser.on('error', () => {
      throw this.damaged();
    });
    parser.parse(xml);
    return true;
  }

  damaged(): InputError {
    return new InputError('is damaged, or not an xlsx workbook. Save it again as .xlsx or CSV', { file: this.file });
  }

  private unzip(part: string): string | undefined {
    try {
      const [bytes] = Object.values(
        unzipSync(this.bytes, {
          filter: ({ name, originalSize }) => {
            if (name.replaceAll('\\', '/').toLowerCase() !== part.toLowerCase()) return false;
            this.unzipped += originalSize;
            if (this.unzipped <= fileLimits.unzippedBytes) return true;
            const limit = `${fileLimits.unzippedBytes / 1e6} MB`;
            throw new InputError(`unpacks to more than the limit of ${limit}. Save it as CSV`, { file: this.file });
          },
        }),
      );
      return bytes && new TextDecoder().decode(bytes);
    } catch (error) {
      throw error instanceof InputError ? error : this.damaged();
    }
  }
}
