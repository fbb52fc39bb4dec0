const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|("(?:[^"\\\n]|\\.){0,10000}"|'(?:[^'\\\n]|\\.){0,10000}'|\w+|\S)/g;

export function isProtoFile(path: string): boolean {
  return /\.proto$/i.test(path);
}

/** The text of a Protocol Buffers file without its comments and layout. */
export function protoTokens(text: string): string {
  return [...text.matchAll(TOKEN)].flatMap(([, token]) => token ?? []).join(' ');
}
