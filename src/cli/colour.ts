const RESET = '\x1b[0m';
// From the terminal's own palette, so that they suit a light background and a dark one.
const KEY = '\x1b[1;34m';
const STRING = '\x1b[32m';
const NUMBER = '\x1b[36m';
const LITERAL = '\x1b[35m';
const PLAIN = '';

/** Colours the command's own output, which is valid JSON, and comes in chunks of whole characters. */
export class Painter {
  /** The opening bracket of each container that is open. */
  private readonly brackets: string[] = [];
  private expectsKey = false;
  private isInString = false;
  private isEscaped = false;
  private colour = PLAIN;
  private readonly decoder = new TextDecoder();

  paintChunk(chunk: Uint8Array): Uint8Array {
    return Buffer.from(this.paint(this.decoder.decode(chunk, { stream: true })));
  }

  /** Each result resets its colour, so that none stays behind if the output is cut short. */
  private paint(text: string): string {
    let painted = '';
    let shown = PLAIN;
    let start = 0;
    for (let at = 0; at <= text.length; at++) {
      const colour = at < text.length ? this.colourOf(text[at]) : undefined;
      if (colour === shown) continue;
      painted += shown === PLAIN ? text.slice(start, at) : shown + text.slice(start, at) + RESET;
      shown = colour ?? PLAIN;
      start = at;
    }
    return painted;
  }

  private colourOf(character: string): string {
    if (this.isInString) {
      this.isInString = this.isEscaped || character !== '"';
      this.isEscaped = !this.isEscaped && character === '\\';
    } else if (character === '"') {
      this.isInString = true;
      this.colour = this.expectsKey ? KEY : STRING;
    } else if ('{}[],: \t\n'.includes(character)) {
      this.followStructure(character);
      this.colour = PLAIN;
    } else if (this.colour === PLAIN) {
      this.colour = 'tfn'.includes(character) ? LITERAL : NUMBER;
    }
    return this.colour;
  }

  private followStructure(character: string): void {
    if ('{['.includes(character)) this.brackets.push(character);
    else if ('}]'.includes(character)) this.brackets.pop();
    else if (!',:'.includes(character)) return;
    this.expectsKey = '{,'.includes(character) && this.brackets.at(-1) === '{';
  }
}
