// The module that the build writes beside these files, from `../src/lib.rs`.

export function reply(request: string, file: Uint8Array): string;
export default function init(from: { module_or_path: WebAssembly.Module }): Promise<unknown>;
