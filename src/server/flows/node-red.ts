import { createServer, type IncomingMessage } from 'node:http';
import { join, resolve } from 'node:path';
import type { Duplex } from 'node:stream';
import type { RequestHandler } from 'express';
import RED from 'node-red';
import type { Logger } from 'pino';
import { errorMessage } from '../../input/problems.js';
import { packageRoot } from '../../package.js';
import type { RunningSite } from '../../service/running-site.js';
import { SECOND_MS } from '../../time/durations.js';
import { keptFlowNotice } from './flow-file.js';
import { guardFunctionNodes, watchForMissingNodes } from './flow-probes.js';
import { forgetSetAsideFlow, HANG_MARK } from './hung-flow.js';
import { prepareUserFolder, type UserFolder } from './user-folder.js';

export const EDITOR_PATH = '/flows';
export const HTTP_NODES_PATH = '/nodes';

const LONGEST_START_MS = 15 * SECOND_MS;
const NODE_RED_ERROR_LEVEL = 20;
/** Node-RED warns about these settings at every start. */
const OUR_OWN_CHOICES = /Projects disabled|Using unencrypted credentials/;

export interface EmbeddedNodeRed {
  editor: RequestHandler;
  httpNodes: RequestHandler;
  acceptUpgrade: (request: IncomingMessage, socket: Duplex, head: Buffer) => void;
  /** What an admin should know: files that were set aside, and a flow that an upgrade left alone. */
  notices: () => string[];
  /** A file of this name at the next start keeps a changed flow from running. */
  hangMark: string;
  /** Resolves when the flows run, or have clearly failed to. */
  start: () => Promise<void>;
  stop: () => Promise<void>;
}

interface LogEntry {
  level: number;
  type?: string;
  msg: unknown;
}

function logTo(log: Logger): (entry: LogEntry) => void {
  return ({ level, type, msg }) => {
    const text = `${type ?? 'Node-RED'}: ${errorMessage(msg)}`;
    if (level <= NODE_RED_ERROR_LEVEL) log.error(text);
    else if (OUR_OWN_CHOICES.test(text)) log.debug(text);
    else log.warn(text);
  };
}

/** Mounted directly, Node-RED's express 4 apps reach into their parent, and fail on express 5. */
function asMiddleware(app: RequestHandler): RequestHandler {
  return (request, response, next) => {
    // Express 4 skips parsing the query when it sees express 5's getter, and then removes that.
    Object.defineProperty(request, 'query', { value: undefined, writable: true, enumerable: true });
    return app(request, response, next);
  };
}

function settingsFor(
  userDir: string,
  { flowFile, readOnly }: UserFolder,
  running: RunningSite,
  log: Logger,
): object {
  return {
    userDir,
    flowFile,
    readOnly,
    // Users' own nodes choose the store "file" for values that must outlast a restart.
    contextStorage: {
      default: 'memory',
      memory: { module: 'memory' },
      file: { module: readOnly ? 'memory' : 'localfilesystem' },
    },
    flowFilePretty: true,
    nodesDir: join(packageRoot, 'dist/nodes'),
    // There is no adminAuth: the host lets only signed-in admins reach these paths.
    httpAdminRoot: EDITOR_PATH,
    httpNodeRoot: HTTP_NODES_PATH,
    // A key kept beside the credentials would protect nothing. The data folder is private instead.
    credentialSecret: false,
    logging: { heatwarden: { level: 'warn', handler: () => logTo(log) } },
    // The box has no internet, and tells nobody about itself.
    telemetry: { enabled: false, updateNotification: false },
    editorTheme: {
      page: { title: 'Heatwarden flows' },
      header: { title: 'Heatwarden flows' },
      palette: { catalogues: [] },
      projects: { enabled: false },
      tours: false,
    },
    heatwardenSite: running,
  };
}

/** Node-RED can be embedded only once in a process, and cannot start again after a stop. */
export function embedNodeRed(
  dataFolder: string,
  running: RunningSite,
  log: Logger,
): EmbeddedNodeRed {
  const userFolder = resolve(dataFolder, 'node-red');
  const prepared = prepareUserFolder(userFolder, log);
  const notices = (): string[] => prepared.notices.concat(keptFlowNotice(userFolder) ?? []);
  for (const notice of notices()) log.warn(notice);

  // Node-RED gets a server that never listens, so it sees only the WebSockets that we pass on.
  const innerServer = createServer();
  RED.init(
    innerServer,
    settingsFor(userFolder, prepared, running, log) as Parameters<typeof RED.init>[1],
  );
  const { flow } = running;
  const { clock } = running.service.context;
  guardFunctionNodes(flow, clock);
  flow.setAsideAs = prepared.setAsideAs;
  const onDeploy = (): void => {
    if (flow.setAsideAs !== undefined && !prepared.readOnly) forgetSetAsideFlow(userFolder);
    flow.setAsideAs = undefined;
  };

  return {
    editor: asMiddleware(RED.httpAdmin),
    httpNodes: asMiddleware(RED.httpNode),
    acceptUpgrade: (request, socket, head) => innerServer.emit('upgrade', request, socket, head),
    notices,
    hangMark: join(userFolder, HANG_MARK),
    async start() {
      const started = new Promise<void>((done) => {
        const cancel = clock.after(LONGEST_START_MS, () => {
          log.error(`The flow did not start. Repair it in the editor at ${EDITOR_PATH}.`);
          done();
        });
        const settle = (): void => {
          cancel();
          done();
        };
        RED.events.once('flows:started', settle);
        watchForMissingNodes(flow, settle);
      });
      await RED.start();
      await started;
      RED.events.on('flows:starting', onDeploy);
    },
    stop: () => RED.stop(),
  };
}
