/** Markup that is safe to insert as it is. */
export class Html {
  constructor(readonly text: string) {}
}

type Insert = string | Html | Html[] | undefined | false;

/** Control characters and lone surrogates are not legal in SVG, and direction overrides would garble their neighbours. */
export function legible(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, '\ufffd');
}

function inserted(value: Insert): string {
  if (typeof value === 'string') return legible(value).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
  if (Array.isArray(value)) return value.map(inserted).join('');
  return value ? value.text : '';
}

/** A template in which every string is escaped. */
export function markup(parts: TemplateStringsArray, ...values: Insert[]): Html {
  return new Html(parts.map((part, k) => part + inserted(values[k])).join(''));
}

/** JSON that cannot end the script element that holds it. */
export function embeddedJson(data: unknown): Html {
  const json = JSON.stringify(data, (_, value: unknown) => (typeof value === 'string' ? legible(value) : value));
  return new Html(json.replaceAll('<', '\\u003c'));
}
