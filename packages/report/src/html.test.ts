import { expect, test } from 'vitest';
import { embeddedJson, markup } from './html.ts';

test('escapes text, and keeps markup', () => {
  const inner = markup`<b>${'<&>'}</b>`;
  expect(markup`<p title="${'"\''}">${[inner]}${false}</p>`.text).toBe(
    '<p title="&#34;&#39;"><b>&#60;&#38;&#62;</b></p>',
  );
});

test('embeds JSON that cannot end its element or spoil an SVG file', () => {
  const { text } = embeddedJson(['</script><!--', 'Ørland 🌬', 'a\u0000b\u001b\ud800']);
  expect(text).not.toContain('<');
  expect(JSON.parse(text)).toEqual(['</script><!--', 'Ørland 🌬', 'a\ufffdb\ufffd\ufffd']);
});
