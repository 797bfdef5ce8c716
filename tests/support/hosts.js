/** Servers on loopback that stand in for the web. */
import { createServer } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';
import sirv from 'sirv';

async function start(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  return { origin: `http://127.0.0.1:${server.address().port}`, close };
}

/** A plain static host, with `folder` under `path` and nothing elsewhere. */
export async function staticHost(folder, path = '/') {
  const files = sirv(folder, { dev: true });
  const strays = [];
  const server = createServer((request, response) => {
    const stray = () => (strays.push(request.url), response.writeHead(404).end());
    if (!request.url.startsWith(path)) return stray();
    request.url = request.url.slice(path.length - 1);
    files(request, response, stray);
  });
  const { origin, close } = await start(server);
  return { url: origin + path, strays, close };
}

/** Passes everything on to a server of ours, counting the bytes that come back, whichever thread asked. */
export async function meter(url) {
  let bytes = 0;
  const server = createTcpServer((client) => {
    const upstream = connect(new URL(url).port, '127.0.0.1');
    upstream.on('data', (data) => (bytes += data.length));
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ])
      from.on('error', () => to.destroy()).pipe(to);
  });
  const { origin, close } = await start(server);
  return { url: `${origin}/`, bytes: () => bytes, close };
}
