/** A file of the bundle, such as a thread's entry point, whether this code runs from the bundle or from source. */
export function bundledFile(name: string): URL {
  return new URL(import.meta.url.endsWith('.ts') ? `../../../dist/${name}` : name, import.meta.url);
}
