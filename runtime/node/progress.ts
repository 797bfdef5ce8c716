/** Shows how far a long render has come: on one line in a terminal, else a line now and then. */
export class Progress {
  private readonly start = performance.now();
  private shownAt = this.start;
  private shown = false;

  constructor(private readonly totalSeconds: number) {}

  update(seconds: number): void {
    const now = performance.now();
    const { isTTY } = process.stderr;
    if (now - this.shownAt < (isTTY ? 250 : this.shown ? 5000 : 1000)) return;
    [this.shownAt, this.shown] = [now, true];
    const speed = (seconds * 1000) / (now - this.start);
    const line = `${Math.floor((100 * seconds) / this.totalSeconds)}%  ${seconds.toFixed(0)} of ${this.totalSeconds} s  ${speed.toFixed(1)}× real time`;
    process.stderr.write(isTTY ? `\r\x1b[K${line}` : `${line}\n`);
  }

  end(): void {
    if (this.shown && process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
