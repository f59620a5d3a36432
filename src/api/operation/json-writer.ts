/** JSON text. Long text is a list of encoded chunks, which lie outside the heap and are never joined. */
export type Json = string | Buffer[];

const CHUNK_LENGTH = 32 * 1024;

export class JsonWriter {
  private chunks: Buffer[] | undefined;

  constructor(private text = '') {}

  write(json: Json): this {
    if (typeof json === 'string') {
      if ((this.text += json).length >= CHUNK_LENGTH) this.flush();
    } else {
      const chunks = this.flush();
      for (const chunk of json) chunks.push(chunk);
    }
    return this;
  }

  end(closing: string): Json {
    this.text += closing;
    return this.chunks ? this.flush() : this.text;
  }

  private flush(): Buffer[] {
    this.chunks ??= [];
    if (this.text) this.chunks.push(Buffer.from(this.text));
    this.text = '';
    return this.chunks;
  }
}
