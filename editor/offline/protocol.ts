/** Asks the service worker to fetch what it still lacks. `script` tells it which build the page runs. */
export interface Complete {
  readonly script: string;
}
