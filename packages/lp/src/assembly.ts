// The types of WebAssembly come only with the browser's library.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

export interface AssemblyMemory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

/** Makes instances of one of the project's WebAssembly modules, which is compiled at the first call. */
export function assemblyLoader<Exports>(base64: string): () => Exports & { memory: AssemblyMemory } {
  let compiled: object | undefined;
  return () => {
    compiled ??= new WebAssembly.Module(Buffer.from(base64, 'base64'));
    return new WebAssembly.Instance(compiled).exports as Exports & { memory: AssemblyMemory };
  };
}
