// The npm build of solc ships no types.
declare module 'solc' {
  const solc: {
    version(): string
    /** Takes and returns standard JSON. */
    compile(input: string, callbacks?: { import(path: string): { contents: string } | { error: string } }): string
  }
  export default solc
}
