import { once } from 'node:events';
import { createServer as createHttpServer, type Server } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { isIPv6, type AddressInfo } from 'node:net';
import { errorCode, errorMessage, InputError } from '../input/problems.js';
import { MEGABYTE, readUserFile } from '../input/text-file.js';

export interface ListenOptions {
  host: string;
  port: number;
  tls?: { certFile: string; keyFile: string };
}

function createServer(tls: ListenOptions['tls']): Server {
  if (!tls) return createHttpServer();
  const cert = readUserFile(tls.certFile, MEGABYTE);
  const key = readUserFile(tls.keyFile, MEGABYTE);
  try {
    return createHttpsServer({ cert, key });
  } catch (error) {
    const files = `${tls.certFile} and ${tls.keyFile}`;
    throw new InputError(`${files} are not a PEM certificate and its key: ${errorMessage(error)}`);
  }
}

/** Opens the port, and gives the address at which a browser on this machine finds it. */
export async function listen({
  host,
  port,
  tls,
}: ListenOptions): Promise<{ server: Server; url: string }> {
  const server = createServer(tls);
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const cause = errorCode(error) === 'EADDRINUSE' ? 'the port is in use' : errorMessage(error);
    throw new InputError(
      `Cannot listen on ${host}:${port}: ${cause}. Choose another --port or --host.`,
    );
  }
  const name = ['0.0.0.0', '::'].includes(host) ? 'localhost' : isIPv6(host) ? `[${host}]` : host;
  const url = `${tls ? 'https' : 'http'}://${name}:${(server.address() as AddressInfo).port}`;
  return { server, url };
}
